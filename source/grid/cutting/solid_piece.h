#ifndef dealvem_grid_cutting_solid_piece_h
#define dealvem_grid_cutting_solid_piece_h

#include "grid/cells/curved_solids.h"

namespace dealvem::internal
{
  /// A corner of a face, which also stands for the edge that leaves it.
  struct CutCorner : Corner<3>
  {
    explicit CutCorner(const Corner<3> &corner)
      : Corner<3>(corner)
      , key(vertex_hash(corner.point, corner.tag))
    {}

    std::uint64_t     key;
    SpaceCurvePointer curve = nullptr;
    /// -1, 0 or 1, for the cut that is under way.
    std::int8_t side = 0;
    /// Whether both sides of a wall may have this vertex.
    bool is_on_rim = false;
  };

  inline std::uint64_t
  key_of_edge(const CutCorner &a, const CutCorner &b)
  {
    return a.key + b.key;
  }

  struct PieceFace
  {
    enum class Kind : std::uint8_t
    {
      boundary,
      inner,
      /// Between two pieces of one cell. It is blended from its edges.
      cut
    };

    const CutCorner &
    after(const unsigned int k) const
    {
      return corners[next_of(k, corners.size())];
    }

    Loop
    points() const;

    /// Counter-clockwise, as seen from outside.
    std::vector<CutCorner> corners;
    /// The same from both its cells, also once its edges are split.
    std::uint64_t              key   = 0;
    Kind                       kind  = Kind::cut;
    dealii::types::boundary_id id    = 0;
    FaceShape                  shape = {};
    /// The surface on which it lies.
    CurvedFacePointer source = nullptr;
    /// Whether the surface of the #shape has these #corners.
    bool is_shaped = false;
    /// Whether it is the top or the bottom of a thin cell.
    bool is_wide = false;
  };

  /// The smooth surface within the edges of a @p face.
  CurvedFace
  blend_of(const PieceFace &face);

  /// 1 if the @p loop of a face runs counter-clockwise about the normal of its @p surface, and else
  /// -1.
  double
  orientation_of(const Loop &loop, const CurvedFace &surface);

  /// The unit normal about which the @p loop of a face runs counter-clockwise, near a @p point of
  /// its @p surface. That is null for a flat face.
  Vector3
  normal_near(const Loop &loop, const CurvedFace *surface, const Point3 &point);

  /// A polyhedron, or a part of one, while it is being cut.
  using SolidPiece = std::vector<PieceFace>;

  /// For each vertex of the owned cells: whether it may lie on the rim of a wall.
  std::vector<bool>
  find_wall_rims(const CellComplex<3> &mesh);

  SolidPiece
  piece_of(const CellComplex<3> &mesh, unsigned int cell, const std::vector<bool> &is_on_rim);

  /// Bring the surfaces up to date. A cut with straight edges is flat if it departs from its plane
  /// by no more than @p flat_warp.
  void
  shape_faces(SolidPiece &piece, double flat_warp);

  /// Give the @p record the faces of a shaped @p piece.
  void
  write_faces(const SolidPiece &piece, CellRecord<3> &record);

  /// The two sides of an edge, as a face and its corner from which the edge leaves.
  struct PieceEdge
  {
    std::array<unsigned int, 2> faces, corners;
  };

  /// In an order that follows from the vertices alone.
  std::vector<PieceEdge>
  edges_of(const SolidPiece &piece);
} // namespace dealvem::internal

#endif
