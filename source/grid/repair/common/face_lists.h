#ifndef dealvem_grid_repair_common_face_lists_h
#define dealvem_grid_repair_common_face_lists_h

#include <set>

#include "base/large_array.h"
#include "geometry/polygon_regions.h"
#include "grid/cells/cell_builder.h"

namespace dealvem::internal
{
  /// Cells under repair: each has faces of its own, over common vertices. The faces of a polygon
  /// are its edges, which follow each other.
  template <int dim>
  struct FaceLists
  {
    unsigned int
    n_cells() const
    {
      return cell_offsets.size() - 1;
    }

    Indices
    face(const unsigned int f) const
    {
      return {face_vertices.data() + face_offsets[f], face_offsets[f + 1] - face_offsets[f]};
    }

    /// The vertices of all its faces.
    Indices
    corners(const unsigned int cell) const
    {
      return {face_vertices.data() + face_offsets[cell_offsets[cell]],
              face_offsets[cell_offsets[cell + 1]] - face_offsets[cell_offsets[cell]]};
    }

    /// The same for faces with the same edges.
    std::uint64_t
    face_hash(unsigned int f) const;

    /// The points of a face, or the first point of each face of a cell.
    void
    get_loop(unsigned int f, std::vector<dealii::Point<dim>> &loop) const;
    void
    get_polygon(unsigned int cell, std::vector<dealii::Point<dim>> &polygon) const;

    /// Append a face without the vertices that repeat the last or the last but one, unless too few
    /// remain. In 2D, append a face for each step of the @p path. Returns how many vertices went.
    unsigned int
    add_face(const Indices &path, dealii::types::boundary_id id);

    /// Replace each face by what `replace(face, lists)` adds to the new lists.
    void
    rewrite(const std::function<void(unsigned int, FaceLists &)> &replace);

    std::vector<dealii::Point<dim>>         vertices;
    LargeVector<unsigned int>               cell_offsets = {0}, face_offsets = {0}, face_vertices;
    LargeVector<dealii::types::boundary_id> face_ids;
  };

  /// The same for both directions.
  std::uint64_t
  edge_hash(unsigned int a, unsigned int b);

  struct CellFace
  {
    unsigned int cell, face;
  };

  /// The faces that no other has the edges of, in ascending order.
  template <int dim>
  std::vector<CellFace>
  find_unmatched_faces(const FaceLists<dim> &lists);

  /// That of the thinnest cell at each vertex. It needs no orientation: a polygon has 2 area /
  /// perimeter, and a polyhedron its width across its largest face.
  template <int dim>
  std::vector<double>
  vertex_thicknesses(const FaceLists<dim> &lists);

  /// Vertices that are to go into edges, in all faces that have these.
  class EdgeInsertions
  {
  public:
    void
    add(const unsigned int a, const unsigned int b, const unsigned int vertex)
    {
      inner_vertices[std::minmax(a, b)].insert(vertex);
    }

    bool
    empty() const
    {
      return inner_vertices.empty();
    }

    /// The faces with these vertices in their edges, as an argument of FaceLists::rewrite().
    template <int dim>
    std::function<void(unsigned int, FaceLists<dim> &)>
    rule_for(const FaceLists<dim> &lists) const;

    std::map<IndexPair, std::set<unsigned int>> inner_vertices;
  };
} // namespace dealvem::internal

#endif
