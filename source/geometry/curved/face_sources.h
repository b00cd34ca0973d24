#ifndef dealvem_geometry_curved_face_sources_h
#define dealvem_geometry_curved_face_sources_h

#include "geometry/curved/curved_face.h"
#include "geometry/manifold_curves.h"

namespace dealvem::internal
{
  // Surfaces and curves that a CurvedFace takes from elsewhere. All points are absolute.

  using PointMap = std::function<Point3(const Point3 &)>;

  Point3
  weighted_point(const dealii::Manifold<3, 3> &manifold,
                 const Loop                   &points,
                 const std::vector<double>    &weights);

  /// Let a @p face follow a @p manifold within its edges.
  void
  follow_manifold(CurvedFace &face, const dealii::Manifold<3, 3> &manifold);

  /// Let it follow the image of another face, which covers it.
  void
  follow_image(CurvedFace &face, const CurvedFace &source, const PointMap &map);

  /// Let it follow another face, of which it is a part.
  void
  follow_whole(CurvedFace &face, const CurvedFace &whole);

  /// Let it follow other faces, which are its parts.
  void
  follow_parts(CurvedFace &face, const std::vector<CurvedFacePointer> &parts);

  /// The point of a @p face that lies along its normal from a @p point. The face is continued a
  /// little beyond its edges.
  Point3
  lifted_to(const CurvedFace &face, const Point3 &point);

  /// The curve between two points of a @p face. It is a part of an edge if both lie on one.
  SpaceCurvePointer
  curve_within(const CurvedFace &face, const Point3 &a, const Point3 &b);

  /// The curve between two points of a @p face that stays in a plane with about this unit @p
  /// normal.
  SpaceCurvePointer
  curve_in_plane(const CurvedFace &face, const Point3 &a, const Point3 &b, const Vector3 &normal);

  /// The curve from @p a to @p b in which two faces meet, once they are continued. Nothing if their
  /// angle is too small to tell.
  std::optional<SpaceCurvePointer>
  intersection_of(const CurvedFace &first,
                  const CurvedFace &second,
                  const Point3     &a,
                  const Point3     &b);
} // namespace dealvem::internal

#endif
