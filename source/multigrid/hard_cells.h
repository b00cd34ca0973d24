#ifndef dealvem_multigrid_hard_cells_h
#define dealvem_multigrid_hard_cells_h

#include "lac/skeleton_system.h"

namespace dealvem::internal
{
  /// Of the owned cells, those that the smoother solves on exactly. In space the limit of the
  /// elongation rises until they fit the budget. Collective.
  std::vector<std::uint8_t>
  choose_hard_cells(const SkeletonSystem &system, double max_elongation, double max_factor_entries);

  /// The stretch of the polyhedra that are not @p skipped, but for the few worst, which CG copes
  /// with. 1 in the plane. Collective.
  double
  governing_stretch(const MeshCore &mesh, const std::vector<std::uint8_t> &skipped);
} // namespace dealvem::internal

#endif
