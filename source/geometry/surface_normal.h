#ifndef dealvem_geometry_surface_normal_h
#define dealvem_geometry_surface_normal_h

#include "geometry/face_frame.h"

namespace dealvem::internal
{
  struct FittedNormal
  {
    Vector3 normal;
    /// An angle, by how far the points are from the fitted surface.
    double uncertainty;
  };

  /// The unit normal at the origin of a quadric through it and its @p neighbors, such as a
  /// cylinder, a cone or a sphere. Nothing if they lie on none, or do not decide it. The @p guess
  /// is a unit vector near that normal. In 2D, all has z = 0.
  template <int dim>
  std::optional<FittedNormal>
  fit_normal(const Vector3 &guess, const std::vector<Point3> &neighbors);
} // namespace dealvem::internal

#endif
