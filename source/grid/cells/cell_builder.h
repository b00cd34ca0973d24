#ifndef dealvem_grid_cells_cell_builder_h
#define dealvem_grid_cells_cell_builder_h

#include "base/index_table.h"
#include "grid/cells/cell_record.h"
#include "grid/cells/cell_tables.h"

namespace dealvem::internal
{
  /// Appends cells to a list. It reuses each vertex that has the same coordinates and tag, and each
  /// face that has the same vertices. Of two ids for a face, the higher counts.
  template <int dim>
  class CellBuilder
  {
  public:
    explicit CellBuilder(CellComplex<dim> &cells);

    /// Spare the lists their growth, whose leftovers would stay in the process's memory.
    void
    reserve(std::size_t n_cells, std::size_t n_sides);

    void
    add(const CellRecord<dim> &cell);

    void
    add(const CellComplex<dim> &source, unsigned int cell);

    /// For a @p source whose vertices have the same indices as the list's, but may lie elsewhere.
    void
    add_with_same_vertices(const CellTopology &source, unsigned int cell);

    /// The cells that pack_cells() has packed. Returns their number.
    unsigned int
    add_packed(const Bytes &bytes);

    unsigned int
    vertex_index(const dealii::Point<dim> &point, std::uint64_t tag);

    /// Give the next cell a face, from the indices of its counter-clockwise @p vertices.
    void
    add_side(const Indices &vertices, dealii::types::boundary_id id, const FaceShape &shape = {});

    /// End the cell whose sides have been added.
    void
    close_cell(const CellLabel &label);

  private:
    /// Add the face whose #indices are in its own order.
    void
    add_ordered_side(bool is_inward, dealii::types::boundary_id id, const FaceShape &shape);

    unsigned int
    find_or_add_face(const Indices &vertices, unsigned int new_index);

    CellComplex<dim> &cells;
    IndexTable        vertex_table, face_table;
    /// So many vertices are in their table.
    unsigned int n_hashed = 0;
    /// The last cell that has each vertex.
    std::vector<unsigned int> last_cells;
    std::vector<unsigned int> indices, new_indices;
    std::vector<Corner<dim>>  loop;
    CellLabel                 copied_label;
  };

  /// A list of the @p selected cells, in that order.
  template <int dim>
  CellComplex<dim>
  select_cells(const CellComplex<dim> &cells, const std::vector<unsigned int> &selected);

  /// The same @p cells over other @p vertices, with their edges and the cells of their faces.
  /// Cells, faces and vertices keep their numbers, and faces their old shapes. A face's own order
  /// follows its coordinates, so the lists are made anew.
  template <int dim>
  CellComplex<dim>
  with_vertices(const CellTopology &cells, std::vector<dealii::Point<dim>> vertices);

  /// The @p selected cells as a message for CellBuilder::add_packed().
  template <int dim>
  Bytes
  pack_cells(const CellComplex<dim> &cells, const std::vector<unsigned int> &selected);
} // namespace dealvem::internal

#endif
