#ifndef dealvem_grid_internal_cell_topology_h
#define dealvem_grid_internal_cell_topology_h

#include <deal.II/base/array_view.h>
#include <deal.II/base/std_cxx20/iota_view.h>

#include <dealvem/base/internal/indices.h>
#include <dealvem/grid/internal/ancestry.h>

#include <array>
#include <map>
#include <memory>

namespace dealvem::internal
{
  using Indices    = dealii::ArrayView<const unsigned int>;
  using IndexRange = dealii::std_cxx20::ranges::iota_view<unsigned int, unsigned int>;

  template <int dim>
  class CurveIn;
  class CurvedFace;

  /// What a face has beyond its vertices.
  struct FaceShape
  {
    bool
    is_plain() const
    {
      return curve == nullptr && surface == nullptr &&
             manifold_id == dealii::numbers::flat_manifold_id && !awaits_manifold && label == 0;
    }

    /// In 2D. Null for a straight face.
    std::shared_ptr<const CurveIn<2>> curve       = nullptr;
    dealii::types::manifold_id        manifold_id = dealii::numbers::flat_manifold_id;
    /// The program has set the id, and has yet to attach its manifold. In 3D, a new id waits for
    /// the next collective call in any case.
    bool awaits_manifold = false;
    /// In 3D. Null for a plane face with straight edges. All faces of a curved edge have one.
    std::shared_ptr<const CurvedFace> surface = nullptr;
    /// In 3D. The parts of a face inherit it, and coarsening joins no faces whose labels differ.
    std::uint32_t label = 0;
  };

  /// The same number of values for each of some objects.
  struct ValueTable
  {
    const double *
    row(const std::size_t i) const
    {
      return values.data() + i * width;
    }

    void
    append(const ValueTable &other, const std::size_t first_row, const std::size_t n_rows = 1)
    {
      width = other.width;
      values.insert(values.end(), other.row(first_row), other.row(first_row + n_rows));
    }

    unsigned int        width  = 0;
    std::vector<double> values = {};
  };

  /**
   * Which entities make up which, in either dimension. An entity is named by its dimension d and
   * its index: vertices have d = 0, edges 1, faces #dim - 1, and cells #dim.
   *
   * Each face is stored once, as its vertices in an order that follows from their coordinates, so
   * all ranks agree on it. A side is one face of one cell, with a sign. The sides of a polygon
   * follow each other counter-clockwise.
   *
   * A CellBuilder fills the lists, apart from those that only a distributed mesh has.
   */
  struct CellTopology
  {
    explicit CellTopology(const unsigned int dim)
      : dim(dim)
    {}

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
    n_entities(const unsigned int d) const
    {
      return d == dim     ? n_cells() :
             d + 1 == dim ? n_faces() :
             d == 1       ? edges.size() :
                            vertex_tags.size();
    }

    IndexRange
    sides_of(const unsigned int cell) const
    {
      return {offsets[cell], offsets[cell + 1]};
    }

    unsigned int
    face_index(const unsigned int side) const
    {
      return sides[side] / 2;
    }

    /// Whether the face's own order runs clockwise, as seen from outside a polyhedron or from above
    /// a polygon.
    bool
    is_inward(const unsigned int side) const
    {
      return sides[side] % 2 != 0;
    }

    /// In the entity's own order, for 0 < @p d.
    Indices
    vertices_of(const unsigned int d, const unsigned int entity) const
    {
      if (d == dim)
        return {cell_vertices.data() + vertex_offsets[entity], n_vertices_of_cell(entity)};
      if (d + 1 == dim)
        return {face_vertices.data() + face_offsets[entity],
                face_offsets[entity + 1] - face_offsets[entity]};
      return {edges[entity].data(), 2};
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
    n_vertices_of_side(const unsigned int side) const
    {
      return face_offsets[face_index(side) + 1] - face_offsets[face_index(side)];
    }

    /// They run counter-clockwise.
    unsigned int
    vertex_of_side(const unsigned int side, const unsigned int v) const
    {
      const unsigned int n = n_vertices_of_side(side), backward = n == 2 ? 1 - v : (n - v) % n;
      return face_vertices[face_offsets[face_index(side)] + (is_inward(side) ? backward : v)];
    }

    /// Call `visit(entity, reversed)` for the entities of dimension @p d of @p cell, in the cell's
    /// order. A polygon may run against an edge, and a polyhedron takes all as they are.
    template <typename Visitor>
    void
    for_each_entity(const unsigned int cell, const unsigned int d, const Visitor &visit) const
    {
      if (d == dim)
        visit(cell, false);
      else if (d + 1 == dim)
        for (const unsigned int side : sides_of(cell))
          visit(face_index(side), dim == 2 && is_inward(side));
      else
        {
          const std::vector<unsigned int> &starts = d == 0 ? vertex_offsets : edge_offsets;
          for (unsigned int k = starts[cell]; k < starts[cell + 1]; ++k)
            visit(d == 0 ? cell_vertices[k] : cell_edges[k], false);
        }
    }

    /// `invalid_index` if this rank has none.
    unsigned int
    neighbor(const unsigned int cell, const unsigned int side) const
    {
      const std::array<unsigned int, 2> &cells = face_cells[face_index(side)];
      return cells[cells[0] == cell ? 1 : 0];
    }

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

    /// Valid until the face gets another shape.
    const FaceShape &
    shape_of_face(const unsigned int face) const
    {
      static const FaceShape plain;
      return has_shape[face] ? face_shapes.at(face) : plain;
    }

    const FaceShape &
    shape(const unsigned int side) const
    {
      return shape_of_face(face_index(side));
    }

    void
    set_shape(unsigned int face, const FaceShape &shape);

    /// Whether any face of the @p cell is not plain.
    bool
    has_shapes(unsigned int cell) const;

    unsigned int dim;

    /// Across ranks a vertex is known by its coordinates and its tag. The tag tells the two sides
    /// of a slit apart.
    std::vector<std::uint64_t> vertex_tags;

    std::vector<unsigned int> face_offsets = {0}, face_vertices;
    /// The boundary id of a boundary face, and the interface id of an inner one.
    std::vector<dealii::types::boundary_id> face_ids;
    std::vector<bool>                       is_boundary_face, has_shape;
    /// Those that are not plain, by their face.
    std::map<unsigned int, FaceShape> face_shapes;

    /// A side is twice its face, and one more if it is_inward().
    std::vector<unsigned int> offsets = {0}, sides;
    /// Those of a polyhedron are in the order in which its faces bring them up.
    std::vector<unsigned int>               vertex_offsets = {0}, cell_vertices;
    std::vector<dealii::types::material_id> material_ids;
    std::vector<std::uint64_t>              ids;
    Ancestries                              ancestries;

    /// All components of the cell arrays for each cell, and those of the point arrays for each
    /// entry of #cell_vertices. Cells that are built from records have none.
    ValueTable cell_values, corner_values;

    /// From find_face_cells(). The second is invalid on the boundary and at the rim of the ghost
    /// layer.
    std::vector<std::array<unsigned int, 2>> face_cells;

    /// From find_edges(), in 3D only. The ends are in lexicographic order of their coordinates.
    std::vector<std::array<unsigned int, 2>> edges;
    /// The edge that leaves each entry of #face_vertices.
    std::vector<unsigned int> face_edges;
    std::vector<unsigned int> edge_offsets, cell_edges;
  };
} // namespace dealvem::internal

#endif
