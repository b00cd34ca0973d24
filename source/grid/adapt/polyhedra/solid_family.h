#ifndef dealvem_grid_adapt_polyhedra_solid_family_h
#define dealvem_grid_adapt_polyhedra_solid_family_h

#include "grid/adapt/polyhedra/solid_sizes.h"
#include "grid/cutting/plane_cut.h"

namespace dealvem::internal
{
  /// The children of a polyhedron, and what their cuts have done to its edges and faces.
  struct SolidFamily
  {
    std::vector<SolidPiece> children;
    SurfaceSplits           splits;
    bool                    is_regular = false;
  };

  /// Cut a @p cell by its @p regular planes. If there are none, or they fail, halve it once for
  /// each direction in which it is not thin.
  SolidFamily
  cut_into_family(const SolidPiece                &cell,
                  const SolidSizes                &sizes,
                  const std::vector<CuttingPlane> &regular);
} // namespace dealvem::internal

#endif
