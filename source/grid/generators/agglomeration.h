#ifndef dealvem_grid_generators_agglomeration_h
#define dealvem_grid_generators_agglomeration_h

#include <optional>

#include "grid/cells/cell_builder.h"

namespace dealvem::internal
{
  /// Groups the cells of a list into larger ones.
  template <int dim>
  class Agglomerator
  {
  public:
    /// The @p cells have their CellTopology::face_cells.
    explicit Agglomerator(const CellComplex<dim> &cells);

    /// Cut @p members into groups that are cells of one material; one group if possible.
    std::vector<std::vector<unsigned int>>
    split(const std::vector<unsigned int> &members);

    /// The union of @p members if it is a simple polygon or any connected polyhedron; otherwise @p
    /// defect says why not.
    std::optional<CellRecord<dim>>
    outline(const std::vector<unsigned int> &members, std::string &defect);

    /// A label below @p n_parts for each cell, from METIS.
    std::vector<unsigned int>
    partition(unsigned int n_parts) const;

  private:
    /// Up to @p limit members of one material that hang together with the first, nearest first.
    std::vector<unsigned int>
    grow(const std::vector<unsigned int> &members, std::size_t limit);
    void
    mark(const std::vector<unsigned int> &members);

    bool
    is_marked(const unsigned int cell) const
    {
      return cell != invalid_index && marks[cell] == current_mark;
    }

    const CellComplex<dim>   &cells;
    std::vector<unsigned int> marks;
    unsigned int              current_mark = 0;
  };
} // namespace dealvem::internal

#endif
