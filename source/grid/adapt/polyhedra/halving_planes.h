#ifndef dealvem_grid_adapt_polyhedra_halving_planes_h
#define dealvem_grid_adapt_polyhedra_halving_planes_h

#include "grid/cutting/plane_cut.h"

namespace dealvem::internal
{
  /**
   * Planes with this @p tolerance that halve any @p piece across its length, the best first.
   *
   * The best leaves halves with the least moment of inertia, which makes them alike and round. It
   * also makes few new vertices, no short or sharp edges, and follows the lines that the neighbors'
   * cuts have left on the faces.
   */
  std::vector<CuttingPlane>
  halving_planes(const SolidPiece &piece, double tolerance);
} // namespace dealvem::internal

#endif
