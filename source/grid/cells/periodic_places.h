#ifndef dealvem_grid_cells_periodic_places_h
#define dealvem_grid_cells_periodic_places_h

#include <dealvem/grid/polygonal_mesh_data.h>

#include "geometry/face_frame.h"

namespace dealvem::internal
{
  template <int dim>
  Point3
  in_3d(const dealii::Point<dim> &point)
  {
    return {point[0], point[1], dim == 3 ? point[dim - 1] : 0};
  }

  template <int dim>
  dealii::Point<dim>
  from_3d(const Vector3 &point)
  {
    dealii::Point<dim> result;
    for (unsigned int d = 0; d < dim; ++d)
      result[d] = point[d];
    return result;
  }

  inline Point3
  image_of(const PeriodicMap &map, const Point3 &point)
  {
    return Point3(map.rotation * point + map.shift);
  }

  inline PeriodicMap
  inverse_of(const PeriodicMap &map)
  {
    return {-(map.shift * map.rotation), transpose(map.rotation)};
  }

  inline bool
  is_rotation(const PeriodicMap &map)
  {
    return map.rotation != PeriodicMap().rotation;
  }

  inline bool
  is_rotation(const PeriodicBoundaries &pair)
  {
    return pair.map && is_rotation(*pair.map);
  }

  inline bool
  has_rotation(const std::vector<PeriodicBoundaries> &pairs)
  {
    return std::any_of(
      pairs.begin(), pairs.end(), [](const PeriodicBoundaries &pair) { return is_rotation(pair); });
  }

  /// The one of the @p pairs that has a side with this @p id, or null.
  inline const PeriodicBoundaries *
  pair_with_side(const std::vector<PeriodicBoundaries> &pairs, const dealii::types::boundary_id id)
  {
    for (const PeriodicBoundaries &pair : pairs)
      if (id == pair.first || id == pair.second)
        return &pair;
    return nullptr;
  }

  /// The same for a @p point of either boundary and for its image. The @p pair has a map or a
  /// direction.
  inline Point3
  common_place(const PeriodicBoundaries &pair, const bool is_second, Point3 point)
  {
    if (pair.map)
      return is_second ? Point3((point - pair.map->shift) * pair.map->rotation) : point;
    point[pair.direction] = 0;
    return point;
  }

  /// About the line through the @p center along the unit vector @p axis.
  PeriodicMap
  rotation_about(const Point3 &center, const Vector3 &axis, double angle);

  /// A unit vector.
  Vector3
  axis_of(const PeriodicMap &rotation);

  /// The nearest point on the axis of a @p rotation.
  Point3
  foot_on_axis(const PeriodicMap &rotation, const Point3 &point);

  bool
  is_rigid(const PeriodicMap &map);
} // namespace dealvem::internal

#endif
