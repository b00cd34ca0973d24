#ifndef dealvem_grid_internal_solid_mesh_h
#define dealvem_grid_internal_solid_mesh_h

#include <dealvem/grid/internal/mesh_storage.h>

namespace dealvem::internal
{
  /**
   * Polyhedra. Each face is stored once, as a loop of vertices whose start and direction follow
   * from its coordinates, so all ranks agree on them. A side is one face of one cell. Vertices are
   * known across ranks as in a CellList.
   */
  struct SolidList : CellLabels
  {
    unsigned int
    n_cells() const
    {
      return offsets.size() - 1;
    }

    unsigned int
    n_faces() const
    {
      return face_ids.size();
    }

    unsigned int
    face_index(const unsigned int side) const
    {
      return sides[side] / 2;
    }

    /// Whether the normal of the face's loop points into the cell.
    bool
    is_inward(const unsigned int side) const
    {
      return sides[side] % 2 != 0;
    }

    std::vector<dealii::Point<3>> vertices;
    std::vector<std::uint64_t>    vertex_tags;
    std::vector<unsigned int>     face_offsets = {0}, face_vertices;
    /// The boundary id of a boundary face, and the interface id of an inner one.
    std::vector<dealii::types::boundary_id> face_ids;
    std::vector<unsigned int>               offsets = {0}, sides;
  };

  /// One rank's part of a mesh in space.
  struct SolidMesh : SolidList, MeshCore
  {
    using List = SolidList;
    using SolidList::n_cells;

    SolidMesh()
      : MeshCore(3)
    {}

    /// The ends in lexicographic order of their coordinates.
    std::vector<std::array<unsigned int, 2>> edges;
    /// The edge that leaves each entry of #face_vertices.
    std::vector<unsigned int> face_edges;
    /// The second is invalid on the boundary and at the rim of the ghost layer.
    std::vector<std::array<unsigned int, 2>> face_cells;
    std::vector<bool>                        is_boundary_face;
    /// Those of each cell, in the order in which its faces bring them up.
    std::vector<unsigned int> vertex_offsets = {0}, cell_vertices, edge_offsets = {0}, cell_edges;

    bool
    at_boundary(const unsigned int side) const
    {
      return is_boundary_face[face_index(side)];
    }

    dealii::types::boundary_id
    boundary_id(const unsigned int side) const
    {
      return at_boundary(side) ? face_ids[face_index(side)] :
                                 dealii::numbers::internal_face_boundary_id;
    }

    dealii::types::boundary_id
    interface_id(const unsigned int side) const
    {
      return at_boundary(side) ? 0 : face_ids[face_index(side)];
    }

    /// Faces are flat.
    static FaceShape
    shape(unsigned int /*side*/)
    {
      return {};
    }

    static bool
    has_shapes(unsigned int /*cell*/)
    {
      return false;
    }

    /// `invalid_index` if this rank has none.
    unsigned int
    neighbor(const unsigned int cell, const unsigned int side) const
    {
      const std::array<unsigned int, 2> &cells = face_cells[face_index(side)];
      return cells[cells[0] == cell ? 1 : 0];
    }

    unsigned int
    n_vertices_of_cell(const unsigned int cell) const
    {
      return vertex_offsets[cell + 1] - vertex_offsets[cell];
    }

    unsigned int
    vertex_of_cell(const unsigned int cell, const unsigned int v) const
    {
      return cell_vertices[vertex_offsets[cell] + v];
    }

    unsigned int
    n_vertices_of_face(const unsigned int side) const
    {
      return face_offsets[face_index(side) + 1] - face_offsets[face_index(side)];
    }

    /// Counter-clockwise as seen from outside the cell.
    unsigned int
    vertex_of_face(unsigned int /*cell*/, const unsigned int side, const unsigned int v) const
    {
      return face_vertices[face_offsets[face_index(side)] +
                           (is_inward(side) && v > 0 ? n_vertices_of_face(side) - v : v)];
    }
  };

  template <int dim>
  using MeshOf = std::conditional_t<dim == 2, MeshStorage, SolidMesh>;
} // namespace dealvem::internal

#endif
