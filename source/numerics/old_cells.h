#ifndef dealvem_numerics_old_cells_h
#define dealvem_numerics_old_cells_h

#include <deque>

#include "numerics/cell_function.h"
#include "parallel/packing.h"

namespace dealvem::internal
{
  /// All that is kept of a @p cell across a change of the mesh: its FE index, and for each field
  /// its shape and its DoFs in each of the @p vectors.
  template <int dim>
  Bytes
  pack_old_cell(const DoFCell<dim> &cell, const std::vector<DistributedVector> &vectors);

  /// A function on some cells of an earlier mesh, as seen from one new cell.
  template <int dim>
  class OldCells
  {
  public:
    /// Take one @p field of vector number @p vector of the packed @p cells. Unless they are known
    /// to overlap the @p target, some may merely be near it. If they fill it, it gets their rules.
    void
    reinit(const std::vector<const Bytes *> &cells,
           bool                              all_overlap,
           const VEMCollection<dim>         &elements,
           unsigned int                      field,
           unsigned int                      vector,
           LocalSpace<dim>                  &target);

    /// One @p component of the field. Throws for a point that is far from all cells.
    void
    evaluate(const Points<dim> &points, unsigned int component, std::vector<double> &values);

  private:
    struct Part
    {
      CellFunction<dim> function;
      bool              has_space = false;
    };

    void
    put_overlapping_first(LocalSpace<dim> &target);

    void
    lend_rules(LocalSpace<dim> &target);

    unsigned int
    locate(const dealii::Point<dim> &point);

    /// A deque, since a part must keep its place. It may be longer than #parts.
    std::deque<Part>    pool;
    std::vector<Part *> parts;
    unsigned int        n_overlapping = 0, last_found = 0;
    bool                is_inside_one = false;
  };
} // namespace dealvem::internal

#endif
