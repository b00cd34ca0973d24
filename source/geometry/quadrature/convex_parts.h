#ifndef dealvem_geometry_quadrature_convex_parts_h
#define dealvem_geometry_quadrature_convex_parts_h

#include "geometry/polyhedron.h"

namespace dealvem::internal
{
  /// The faces of a convex polyhedron, with outer normals.
  using ConvexPart = std::vector<Loop>;

  /// Cut a box around the @p shape along the planes of its faces, and keep the parts inside.
  std::vector<ConvexPart>
  convex_parts(const PolyhedronShape &shape);
} // namespace dealvem::internal

#endif
