#ifndef dealvem_grid_repair_face_lists_h
#define dealvem_grid_repair_face_lists_h

#include <deal.II/base/array_view.h>

#include <set>

#include "geometry/polygon_regions.h"
#include "grid/solid_list.h"

namespace dealvem::internal
{
  /// Polyhedra under repair: each cell has faces of its own, over common vertices.
  struct FaceLists
  {
    using Face = dealii::ArrayView<const unsigned int>;

    unsigned int
    n_cells() const
    {
      return cell_offsets.size() - 1;
    }

    Face
    face(const unsigned int f) const
    {
      return {face_vertices.data() + face_offsets[f], face_offsets[f + 1] - face_offsets[f]};
    }

    /// The vertices of all its faces.
    Face
    corners(const unsigned int cell) const
    {
      return {face_vertices.data() + face_offsets[cell_offsets[cell]],
              face_offsets[cell_offsets[cell + 1]] - face_offsets[cell_offsets[cell]]};
    }

    /// The same for faces with the same edges.
    std::uint64_t
    face_hash(unsigned int f) const;

    void
    get_loop(unsigned int f, Loop &loop) const;

    /// A corner's tag is its vertex.
    void
    get_record(unsigned int cell, SolidRecord &record) const;

    /// Append a face without the vertices that repeat the last or the last but one, unless too few
    /// remain. Returns how many went.
    unsigned int
    add_face(const Face &loop, dealii::types::boundary_id id);

    /// Replace each face by what `replace(face, lists)` adds to the new lists.
    void
    rewrite(const std::function<void(unsigned int, FaceLists &)> &replace);

    std::vector<Point3>                     vertices;
    std::vector<unsigned int>               cell_offsets = {0}, face_offsets = {0}, face_vertices;
    std::vector<dealii::types::boundary_id> face_ids;
  };

  /// The same for both directions.
  std::uint64_t
  edge_hash(unsigned int a, unsigned int b);

  struct CellFace
  {
    unsigned int cell, face;
  };

  /// The faces that no other has the edges of, in ascending order.
  std::vector<CellFace>
  find_unmatched_faces(const FaceLists &lists);

  /// A polyhedron's thickness is its width across its largest face, which needs no orientation.
  std::vector<double>
  vertex_thicknesses(const FaceLists &lists);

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

    void
    apply_to(FaceLists &lists) const;

    std::map<IndexPair, std::set<unsigned int>> inner_vertices;
  };

} // namespace dealvem::internal

#endif
