#ifndef dealvem_multigrid_hard_cells_h
#define dealvem_multigrid_hard_cells_h

#include <dealvem/multigrid/precondition_pmg.h>

#include "lac/skeleton_system.h"

namespace dealvem::internal
{
  struct HardCells
  {
    /// Of the owned cells, those that the smoother solves on exactly.
    std::vector<std::uint8_t> is_solved;
    /// What the smoother's degree must make up for on the others.
    double stretch;
    /// In space, what the factor of the solved cells may have.
    double max_factor_entries = 0;
  };

  enum class Factorization
  {
    always,
    where_cheaper
  };

  /// In space the limit of the elongation rises until the cells fit the budget. Collective.
  HardCells
  choose_hard_cells(const SkeletonSystem &system,
                    const PMGOptions     &options,
                    Factorization         in_the_plane);

  /// The stretch of the polyhedra that are not @p skipped, but for the few worst, which CG copes
  /// with. Collective.
  double
  governing_stretch(const SkeletonSystem &system, const std::vector<std::uint8_t> &skipped);
} // namespace dealvem::internal

#endif
