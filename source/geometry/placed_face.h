#ifndef dealvem_geometry_placed_face_h
#define dealvem_geometry_placed_face_h

#include "geometry/box_tree.h"
#include "geometry/face_frame.h"

namespace dealvem::internal
{
  /// A face in space, for tests against other faces.
  struct PlacedFace
  {
    /// Compute the rest from the #loop.
    void
    reinit();

    double
    height_of(const Point3 &point) const
    {
      return (point - frame.origin) * frame.normal - frame.height;
    }

    Point2
    shadow_of(const Point3 &point) const
    {
      return frame.flattened(point - frame.origin);
    }

    /// Whether the shadow of the @p point is inside, by more than @p margin.
    bool
    holds(const Point3 &point, double margin) const;

    /// Off the centre, where the faces of a regular mesh would meet.
    Point3
    inner_point() const;

    BoxTreeOf<3>::Box
    box(double margin) const;

    /// The radius of a round face, and the width of a long one.
    double
    width() const
    {
      return 2 * frame.area / perimeter(polygon);
    }

    Loop      loop;
    FaceFrame frame;
    Polygon   polygon;
    /// The largest height of a vertex.
    double warp = 0;
  };

  /// Where a face lies over another.
  struct CommonPart
  {
    Point3 place;
    /// From the larger face to the smaller, along its normal.
    double distance;
  };

  /// Nothing unless the shadows of two faces, which are not at right angles, have more than a strip
  /// of the width @p margin in common.
  std::optional<CommonPart>
  find_common_part(const PlacedFace &a, const PlacedFace &b, double margin);

  /// Whether the smaller face lies within @p margin of the plane of the larger.
  bool
  are_coplanar(const PlacedFace &a, const PlacedFace &b, double margin);

  /// A point at which two faces pass through each other, or lie on each other with the same normal.
  std::optional<Point3>
  find_collision(const PlacedFace &a, const PlacedFace &b, double margin);

  /// Whether a loop has an area, and seen along its normal neither crosses nor touches itself.
  bool
  is_simple(const Loop &loop);
} // namespace dealvem::internal

#endif
