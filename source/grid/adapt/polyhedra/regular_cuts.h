#ifndef dealvem_grid_adapt_polyhedra_regular_cuts_h
#define dealvem_grid_adapt_polyhedra_regular_cuts_h

#include "grid/adapt/polyhedra/solid_sizes.h"
#include "grid/cutting/plane_cut.h"

namespace dealvem::internal
{
  /// The planes that cut a tetrahedron, a wedge or a hexahedron into children of its own kind,
  /// through the middles of its edges. Its sides may be subdivided. None for any other @p cell, and
  /// none if the new faces would be warped. Only a curved cell may get such faces, if all its
  /// ancestors were cut in this way.
  std::vector<CuttingPlane>
  regular_planes(const SolidPiece &cell, const SolidSizes &sizes, bool is_of_regular_descent);
} // namespace dealvem::internal

#endif
