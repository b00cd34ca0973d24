#ifndef dealvem_geometry_polygon_triangles_h
#define dealvem_geometry_polygon_triangles_h

#include "geometry/polygon.h"

namespace dealvem::internal
{
  using Triangle = std::array<unsigned int, 3>;

  /// The constrained Delaunay triangles, whose vertices meet no side at a grazing angle. All
  /// vertices are used.
  std::vector<Triangle>
  triangulate(const Polygon &points);
} // namespace dealvem::internal

#endif
