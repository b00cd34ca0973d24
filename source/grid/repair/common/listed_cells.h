#ifndef dealvem_grid_repair_common_listed_cells_h
#define dealvem_grid_repair_common_listed_cells_h

#include <dealvem/grid/polygonal_mesh_data.h>

#include "grid/cells/cell_builder.h"

namespace dealvem::internal
{
  // Cells before and after their repair, in the same terms for both dimensions.

  /// The vertices that a @p cell has in the lists, before any are welded. They may repeat.
  inline Indices
  listed_vertices(const PolygonalMeshData<2> &data, const unsigned int cell)
  {
    return {data.cell_vertices.data() + data.cell_offsets[cell],
            data.cell_offsets[cell + 1] - data.cell_offsets[cell]};
  }

  inline Indices
  listed_vertices(const PolygonalMeshData<3> &data, const unsigned int cell)
  {
    const unsigned int first = data.face_offsets[data.cell_offsets[cell]];
    return {data.face_vertices.data() + first,
            data.face_offsets[data.cell_offsets[cell + 1]] - first};
  }

  /// Call `visit(vertices)` for each face that a @p cell has in the lists.
  template <int dim, typename Visitor>
  void
  for_each_listed_face(const PolygonalMeshData<dim> &data,
                       const unsigned int            cell,
                       const Visitor                &visit)
  {
    for (unsigned int first = data.cell_offsets[cell],
                      n     = data.cell_offsets[cell + 1] - first,
                      k     = 0;
         k < n;
         ++k)
      if constexpr (dim == 2)
        {
          const std::array ends = {data.cell_vertices[first + k],
                                   data.cell_vertices[first + next_of(k, n)]};
          visit(Indices(ends.data(), 2));
        }
      else
        visit(Indices(data.face_vertices.data() + data.face_offsets[first + k],
                      data.face_offsets[first + k + 1] - data.face_offsets[first + k]));
  }

  /// The same in any order, and with repeats.
  std::uint64_t
  vertex_set_hash(const Indices &vertices);

  /// A face of the repaired mesh.
  template <int dim>
  struct RepairedFace
  {
    struct Side
    {
      unsigned int cell = invalid_index;
      /// Its number in the cell, and its place among the sides of all cells.
      unsigned int number = 0, index = 0;
    };

    bool
    is_inner() const
    {
      return sides[1].cell != invalid_index;
    }

    std::array<Side, 2> sides;
    /// By their numbers in the lists. Those that the repair has added have higher ones.
    std::vector<std::uint64_t> vertices;
    dealii::Point<dim>         center;
  };

  /// The faces that have a side for which `is_wanted(cell, side)`. The tag of a vertex is its
  /// listed number.
  template <int dim>
  std::vector<RepairedFace<dim>>
  repaired_faces(const CellComplex<dim>                                &cells,
                 const std::function<bool(unsigned int, unsigned int)> &is_wanted);
} // namespace dealvem::internal

#endif
