#ifndef dealvem_grid_internal_mesh_storage_h
#define dealvem_grid_internal_mesh_storage_h

#include <deal.II/base/point.h>

#include <dealvem/grid/internal/mesh_core.h>

#include <array>
#include <cstdint>
#include <map>
#include <memory>
#include <vector>

DEAL_II_NAMESPACE_OPEN
template <int, int>
class Manifold;
DEAL_II_NAMESPACE_CLOSE

namespace dealvem::internal
{
  class Curve;

  /// What a face has beyond its two ends. Both its cells hold the same.
  struct FaceShape
  {
    bool
    is_plain() const
    {
      return curve == nullptr && manifold_id == dealii::numbers::flat_manifold_id;
    }

    /// Null for a straight face.
    std::shared_ptr<const Curve> curve       = nullptr;
    dealii::types::manifold_id   manifold_id = dealii::numbers::flat_manifold_id;
    /// The program has set the id, and has yet to attach its manifold.
    bool awaits_manifold = false;
  };

  using ManifoldsById =
    std::map<dealii::types::manifold_id, std::shared_ptr<const dealii::Manifold<2, 2>>>;

  /**
   * Counter-clockwise polygons. A corner is one vertex of one cell, and also stands for the face
   * that starts there. Across ranks a vertex is known by its coordinates and its tag; the tag tells
   * the two sides of a slit apart.
   */
  struct CellList : CellLabels
  {
    std::vector<dealii::Point<2>>           vertices;
    std::vector<std::uint64_t>              vertex_tags;
    std::vector<unsigned int>               offsets = {0};
    std::vector<unsigned int>               corner_vertices;
    std::vector<dealii::types::boundary_id> corner_boundary_ids;

    /// The ids of inner faces, 0 for none. Most meshes have none, so this may end before the
    /// corners do.
    std::vector<dealii::types::boundary_id> corner_interface_ids;

    /// Those that are not plain, by their corner.
    std::map<unsigned int, FaceShape> corner_shapes;

    FaceShape
    shape(const unsigned int corner) const
    {
      const auto found = corner_shapes.find(corner);
      return found != corner_shapes.end() ? found->second : FaceShape();
    }

    void
    set_shape(const unsigned int corner, const FaceShape &shape)
    {
      if (shape.is_plain())
        corner_shapes.erase(corner);
      else
        corner_shapes[corner] = shape;
    }

    /// Whether any face of the @p cell is not plain.
    bool
    has_shapes(const unsigned int cell) const
    {
      const auto found = corner_shapes.lower_bound(offsets[cell]);
      return found != corner_shapes.end() && found->first < offsets[cell + 1];
    }

    dealii::types::boundary_id
    interface_id(const unsigned int corner) const
    {
      return corner < corner_interface_ids.size() ? corner_interface_ids[corner] : 0;
    }

    void
    set_interface_id(const unsigned int corner, const dealii::types::boundary_id id)
    {
      if (id == interface_id(corner))
        return;
      corner_interface_ids.resize(std::max<std::size_t>(corner_interface_ids.size(), corner + 1));
      corner_interface_ids[corner] = id;
    }

    unsigned int
    n_cells() const
    {
      return offsets.size() - 1;
    }

    unsigned int
    n_corners(const unsigned int cell) const
    {
      return offsets[cell + 1] - offsets[cell];
    }

    unsigned int
    next_corner(const unsigned int cell, const unsigned int corner) const
    {
      return corner + 1 == offsets[cell + 1] ? offsets[cell] : corner + 1;
    }

    void
    get_polygon(const unsigned int cell, std::vector<dealii::Point<2>> &polygon) const
    {
      polygon.clear();
      for (unsigned int corner = offsets[cell]; corner < offsets[cell + 1]; ++corner)
        polygon.push_back(vertices[corner_vertices[corner]]);
    }
  };

  struct Edge
  {
    /// In lexicographic order of their coordinates, on which all ranks agree.
    std::array<unsigned int, 2> vertices;
    /// The second is invalid on the boundary and at the rim of the ghost layer.
    std::array<unsigned int, 2> cells;

    unsigned int
    other_cell(const unsigned int cell) const
    {
      return cells[cells[0] == cell ? 1 : 0];
    }
  };

  /// One rank's part of a plane mesh. For the accessors, a cell's faces are its corners.
  struct MeshStorage : CellList, MeshCore
  {
    using List = CellList;
    using CellList::n_cells;

    MeshStorage()
      : MeshCore(2)
    {}

    std::vector<unsigned int> corner_edges;
    std::vector<Edge>         edges;

    ManifoldsById manifolds;
    /// Whether check_shapes() has work to do. It may differ between ranks.
    bool has_new_shapes = false;

    bool
    at_boundary(const unsigned int corner) const
    {
      return corner_boundary_ids[corner] != dealii::numbers::internal_face_boundary_id;
    }

    dealii::types::boundary_id
    boundary_id(const unsigned int corner) const
    {
      return corner_boundary_ids[corner];
    }

    /// Whether the face at @p corner runs against its edge.
    bool
    is_reversed(const unsigned int corner) const
    {
      return edges[corner_edges[corner]].vertices[0] != corner_vertices[corner];
    }

    unsigned int
    face_index(const unsigned int corner) const
    {
      return corner_edges[corner];
    }

    /// `invalid_index` if this rank has none.
    unsigned int
    neighbor(const unsigned int cell, const unsigned int corner) const
    {
      return edges[corner_edges[corner]].other_cell(cell);
    }

    unsigned int
    n_vertices_of_cell(const unsigned int cell) const
    {
      return n_corners(cell);
    }

    unsigned int
    vertex_of_cell(const unsigned int cell, const unsigned int v) const
    {
      return corner_vertices[offsets[cell] + v];
    }

    static unsigned int
    n_vertices_of_face(unsigned int /*corner*/)
    {
      return 2;
    }

    unsigned int
    vertex_of_face(const unsigned int cell, const unsigned int corner, const unsigned int v) const
    {
      return corner_vertices[v == 0 ? corner : next_corner(cell, corner)];
    }
  };
} // namespace dealvem::internal

#endif
