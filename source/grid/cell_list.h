#ifndef dealvem_grid_cell_list_h
#define dealvem_grid_cell_list_h

#include <dealvem/grid/internal/mesh_storage.h>

#include <functional>

#include "base/index_table.h"
#include "geometry/curved_polygon.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  /// A vertex as all ranks know it, with the ids and the shape of the face that starts there.
  struct Corner
  {
    Point2                     point;
    std::uint64_t              tag         = 0;
    dealii::types::boundary_id boundary_id = 0, interface_id = 0;
    FaceShape                  shape = {};
    /// That of the shape's id. Only refinement sets it.
    const dealii::Manifold<2, 2> *manifold = nullptr;
  };

  using Corners = std::vector<Corner>;

  CurvedPolygon
  curved_polygon_of(const Corners &corners);
  CurvedPolygon
  curved_polygon_of(const CellList &list, unsigned int cell);

  void
  pack_curve(Bytes &bytes, const CurvePointer &curve);
  CurvePointer
  unpack_curve(Unpacker &in);
  void
  pack_shape(Bytes &bytes, const FaceShape &shape);
  FaceShape
  unpack_shape(Unpacker &in);

  std::uint64_t
  vertex_hash(const Point2 &point, std::uint64_t tag);

  /// The highest byte of a tag counts the halvings of a face that have made the vertex. Coarsening
  /// removes only such vertices.
  inline unsigned int
  depth_of(const std::uint64_t tag)
  {
    return tag >> 56;
  }

  inline std::uint64_t
  with_depth(const std::uint64_t tag, const std::uint64_t depth)
  {
    return (tag << 8 >> 8) | std::min<std::uint64_t>(depth, 255) << 56;
  }

  void
  read_ancestry(const CellLabels &cells, unsigned int cell, Ancestry &ancestry);

  /// One cell, apart from any list.
  struct CellRecord
  {
    std::vector<Corner>        corners;
    dealii::types::material_id material_id = 0;
    std::uint64_t              id          = 0;
    /// A list has it for all its cells or for none.
    std::optional<Ancestry> ancestry = {};

    void
    read(const CellList &list, unsigned int cell);
  };

  /// One side of an inner face that is to become boundary.
  struct WallSide
  {
    std::uint64_t              cell_id;
    unsigned int               face_number;
    dealii::types::boundary_id boundary_id;
  };

  /// A whole mesh on one rank, and what was done to make it.
  template <typename List>
  struct WholeMeshOf
  {
    List        cells;
    MeshIdNames names   = {};
    MeshRepairs repairs = {};
    /// The #cells are still joined there.
    std::vector<WallSide> walls = {};
  };

  using WholeMesh = WholeMeshOf<CellList>;

  /// Appends cells to a list, and reuses each vertex that has the same coordinates and tag.
  class CellListBuilder
  {
  public:
    explicit CellListBuilder(CellList &list);

    void
    add(const CellRecord &cell);
    void
    add(const CellList &source, unsigned int cell);
    unsigned int
    vertex_index(const Point2 &point, std::uint64_t tag);

    bool
    has_vertex(const Point2 &point, std::uint64_t tag) const;

  private:
    unsigned int
    find_or_add(const Point2 &point, std::uint64_t tag, unsigned int new_index);

    CellList  &list;
    IndexTable table;
    CellRecord record;
  };

  Bytes
  pack_cells(const CellList &list, const std::vector<unsigned int> &cells);
  void
  unpack_cells(const Bytes &bytes, CellList &list);

  /**
   * Number the edges in order of first appearance. @p on_conflict gets an edge, and a further cell
   * that lists it although it has two cells or one on the same side.
   */
  void
  find_edges(const CellList                                        &list,
             std::vector<unsigned int>                             &corner_edges,
             std::vector<Edge>                                     &edges,
             const std::function<void(const Edge &, unsigned int)> &on_conflict);

  /// A face that no other cell lists.
  struct OpenFace
  {
    unsigned int cell, corner, from, to;
  };

  std::vector<OpenFace>
  find_open_faces(const CellList                                        &list,
                  const std::function<void(const Edge &, unsigned int)> &on_conflict);
} // namespace dealvem::internal

#endif
