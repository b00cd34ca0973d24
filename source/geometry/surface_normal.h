#ifndef dealvem_geometry_surface_normal_h
#define dealvem_geometry_surface_normal_h

#include "geometry/face_frame.h"

namespace dealvem::internal
{
  /// The unit normal at a @p vertex of a quadric through it and its @p neighbors, such as a
  /// cylinder, a cone or a sphere. Nothing if they lie on none, or do not decide it. The @p guess
  /// is a unit vector near that normal.
  std::optional<Vector3>
  fit_normal(const Point3 &vertex, const Vector3 &guess, const std::vector<Point3> &neighbors);
} // namespace dealvem::internal

#endif
