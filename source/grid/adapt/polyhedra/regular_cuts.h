#ifndef dealvem_grid_adapt_polyhedra_regular_cuts_h
#define dealvem_grid_adapt_polyhedra_regular_cuts_h

#include "grid/adapt/polyhedra/solid_sizes.h"
#include "grid/cutting/plane_cut.h"

namespace dealvem::internal
{
  /// The planes that cut a tetrahedron, a wedge or a hexahedron into children of its own kind,
  /// through the middles of its edges. Its sides may be subdivided. None for any other @p cell, and
  /// none if a cell with flat faces would get warped ones.
  std::vector<CuttingPlane>
  regular_planes(const SolidPiece &cell, const SolidSizes &sizes);

  /// The unit normal about which the @p loop of a face runs counter-clockwise, near a @p point of
  /// its @p surface. That is null for a flat face.
  Vector3
  normal_near(const Loop &loop, const CurvedFace *surface, const Point3 &point);
} // namespace dealvem::internal

#endif
