#ifndef dealvem_multigrid_plane_costs_h
#define dealvem_multigrid_plane_costs_h

#include "lac/skeleton_system.h"

namespace dealvem::internal
{
  /// The aspect ratio of the rectangle with this elongation, or the root of the contrast if that is
  /// larger.
  double
  plane_stretch(double elongation, double contrast);

  /**
   * In the plane, take those cells out of the smoother's large block for which more smoothing is
   * predicted to be cheaper than their factor. A factor of at most
   * @p max_factor_entries stays. Returns the largest of their @p stretches, or 1. Collective.
   */
  double
  smooth_where_cheaper(const SkeletonSystem      &system,
                       const std::vector<double> &stretches,
                       double                     max_factor_entries,
                       std::vector<std::uint8_t> &is_solved);
} // namespace dealvem::internal

#endif
