#ifndef dealvem_grid_solid_list_h
#define dealvem_grid_solid_list_h

#include <dealvem/grid/internal/solid_mesh.h>

#include <functional>

#include "base/index_table.h"
#include "geometry/polyhedron.h"
#include "parallel/packing.h"

namespace dealvem::internal
{
  /// A vertex as all ranks know it.
  struct SolidCorner
  {
    Point3        point;
    std::uint64_t tag = 0;
  };

  std::uint64_t
  vertex_hash(const Point3 &point, std::uint64_t tag);

  /// One polyhedron, apart from any list. Its faces run counter-clockwise as seen from outside.
  struct SolidRecord
  {
    void
    clear()
    {
      corners.clear();
      face_offsets.resize(1);
      face_ids.clear();
    }

    /// End the face whose corners have been added.
    void
    close_face(const dealii::types::boundary_id face_id)
    {
      face_offsets.push_back(corners.size());
      face_ids.push_back(face_id);
    }

    void
    add_side(const SolidList &list, unsigned int side);
    void
    read(const SolidList &list, unsigned int cell);

    std::vector<SolidCorner>                corners;
    std::vector<unsigned int>               face_offsets = {0};
    std::vector<dealii::types::boundary_id> face_ids;
    dealii::types::material_id              material_id = 0;
    std::uint64_t                           id          = 0;
  };

  /// Turn a loop to start at its lowest vertex, and to have its normal on a fixed side. Returns
  /// whether that reversed it.
  bool
  bring_into_order(std::vector<SolidCorner> &loop);

  /// Appends cells to a list, and reuses each vertex that has the same coordinates and tag, and
  /// each face of the same vertices.
  class SolidListBuilder
  {
  public:
    explicit SolidListBuilder(SolidList &list);

    void
    add(const SolidRecord &cell);
    void
    add(const SolidList &source, unsigned int cell);

  private:
    unsigned int
    vertex_index(const SolidCorner &corner, unsigned int new_index);
    unsigned int
    face_index(const unsigned int *first, const unsigned int *last, unsigned int new_index);

    SolidList                &list;
    IndexTable                vertex_table, face_table;
    SolidRecord               record;
    std::vector<SolidCorner>  loop;
    std::vector<unsigned int> indices;
  };

  Bytes
  pack_cells(const SolidList &list, const std::vector<unsigned int> &cells);
  void
  unpack_cells(const Bytes &bytes, SolidList &list);

  void
  get_loop(const SolidList &list, unsigned int face, Loop &loop);

  /// For messages.
  Point3
  place_of_face(const SolidList &list, unsigned int face);

  /// The cells of each face. @p on_conflict gets a face's cells, and a further cell that lists it
  /// although it has two or one on the same side.
  std::vector<std::array<unsigned int, 2>>
  find_face_cells(
    const SolidList &list,
    const std::function<void(unsigned int face, const std::array<unsigned int, 2> &, unsigned int)>
      &on_conflict);

  /// Number the edges, and list the vertices and edges of each cell.
  void
  find_edges(SolidMesh &mesh);

  void
  get_polyhedron(const SolidMesh &mesh, unsigned int cell, Polyhedron &polyhedron);
} // namespace dealvem::internal

#endif
