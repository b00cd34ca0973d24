#include "grid/cells/periodic_places.h"

namespace dealvem::internal
{
  PeriodicMap
  rotation_about(const Point3 &center, const Vector3 &axis, const double angle)
  {
    PeriodicMap map;
    for (unsigned int d = 0; d < 3; ++d)
      {
        const Vector3 unit = Point3::unit_vector(d), along = axis[d] * axis;
        map.rotation[d] =
          along + std::cos(angle) * (unit - along) - std::sin(angle) * cross_product_3d(axis, unit);
      }
    map.shift = center - map.rotation * center;
    return map;
  }

  // The rows of R - I span the plane that turns.
  Vector3
  axis_of(const PeriodicMap &rotation)
  {
    const dealii::Tensor<2, 3> rows = rotation.rotation - PeriodicMap().rotation;
    Vector3                    axis;
    for (unsigned int d = 0; d < 3; ++d)
      if (const Vector3 normal = cross_product_3d(rows[d], rows[next_of(d, 3)]);
          normal.norm() > axis.norm())
        axis = normal;
    return axis / axis.norm();
  }

  // On that plane, (I - R)ᵀ (I - R) is the number 3 - trace R.
  Point3
  foot_on_axis(const PeriodicMap &rotation, const Point3 &point)
  {
    const dealii::Tensor<2, 3> change = PeriodicMap().rotation - rotation.rotation;
    return point + (image_of(rotation, point) - point) * change / (change.norm_square() / 2);
  }

  bool
  is_rigid(const PeriodicMap &map)
  {
    return std::isfinite(map.shift.norm()) && determinant(map.rotation) > 0 &&
           (map.rotation * transpose(map.rotation) - PeriodicMap().rotation).norm() < 1e-10;
  }
} // namespace dealvem::internal
