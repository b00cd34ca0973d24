#ifndef dealvem_grid_cells_cell_record_h
#define dealvem_grid_cells_cell_record_h

#include <dealvem/grid/internal/cell_complex.h>

#include <optional>

#include "base/hash.h"
#include "geometry/curved_polygon.h"
#include "geometry/face_frame.h"
#include "parallel/packing.h"

namespace dealvem::internal
{
  /// A vertex as all ranks know it.
  template <int dim>
  struct Corner
  {
    dealii::Point<dim> point;
    std::uint64_t      tag = 0;
  };

  /// A polygon's corner also stands for the face that starts there.
  template <>
  struct Corner<2>
  {
    Point2                     point;
    std::uint64_t              tag     = 0;
    dealii::types::boundary_id face_id = 0;
    FaceShape                  shape   = {};
    /// That of the shape's id. Only refinement sets it.
    const dealii::Manifold<2, 2> *manifold = nullptr;
  };

  using Corners  = std::vector<Corner<2>>;
  using FaceLoop = std::vector<Corner<3>>;

  template <int dim>
  std::uint64_t
  vertex_hash(const dealii::Point<dim> &point, std::uint64_t tag);

  /// The highest byte of a tag counts the splits of an edge that have made the vertex. Coarsening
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

  /// That of a new vertex on the edge between two others.
  inline std::uint64_t
  tag_between(const std::uint64_t a, const std::uint64_t b)
  {
    return with_depth(mix_bits(a) + mix_bits(b), std::max(depth_of(a), depth_of(b)) + 1);
  }

  /// The bit of a FaceShape::label that marks a side of a wall. Once refined, the two sides no
  /// longer have the same faces.
  constexpr std::uint32_t wall_label = 1;

  /// A FaceShape::label for the face with this @p hash.
  inline std::uint32_t
  label_from(const std::uint64_t hash)
  {
    return static_cast<std::uint32_t>(hash) << 2 | 2;
  }

  /// What a cell has beside its faces.
  struct CellLabel
  {
    void
    read_label(const CellTopology &cells, unsigned int cell);

    dealii::types::material_id material_id = 0;
    std::uint64_t              id          = 0;
    /// A list has it for all its cells or for none.
    std::optional<Ancestry> ancestry = {};
  };

  void
  read_ancestry(const CellTopology &cells, unsigned int cell, Ancestry &ancestry);

  /// One cell, apart from any list, as loops of corners. A polygon is one counter-clockwise loop. A
  /// polyhedron has one for each face, which is counter-clockwise as seen from outside.
  template <int dim>
  struct CellRecord : CellLabel
  {
    void
    read(const CellComplex<dim> &cells, unsigned int cell);

    /// Remove the faces, and keep the label.
    void
    clear();

    /// Append a face.
    void
    add_side(const CellComplex<dim> &cells, unsigned int side);

    /// In 3D: end the face whose corners have been added.
    void
    close_face(dealii::types::boundary_id id_of_face, const FaceShape &shape = {});

    dealii::types::boundary_id &
    face_id(unsigned int face);

    std::vector<Corner<dim>> corners;
    /// In 3D.
    std::vector<unsigned int>               face_offsets = {0};
    std::vector<dealii::types::boundary_id> face_ids;
    std::vector<FaceShape>                  face_shapes;
  };

  /// Turn a face to start at its lowest vertex, and to have its normal on a fixed side. Returns
  /// whether that reversed it.
  bool
  bring_into_order(std::vector<Corner<3>> &loop);

  CurvedPolygon
  curved_polygon_of(const Corners &corners);
  CurvedPolygon
  curved_polygon_of(const CellComplex<2> &cells, unsigned int cell);

  template <int dim>
  void
  pack_curve(Bytes &bytes, const std::shared_ptr<const CurveIn<dim>> &curve);
  template <int dim>
  std::shared_ptr<const CurveIn<dim>>
  unpack_curve(Unpacker &in);
  void
  pack_surface(Bytes &bytes, const std::shared_ptr<const CurvedFace> &surface);
  std::shared_ptr<const CurvedFace>
  unpack_surface(Unpacker &in);
  void
  pack_shape(Bytes &bytes, const FaceShape &shape);
  FaceShape
  unpack_shape(Unpacker &in);
} // namespace dealvem::internal

#endif
