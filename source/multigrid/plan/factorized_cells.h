#ifndef dealvem_multigrid_plan_factorized_cells_h
#define dealvem_multigrid_plan_factorized_cells_h

#include "multigrid/plan/cycle_plan.h"

namespace dealvem::internal
{
  /// On an elongated cell, or with a high contrast, modes of low energy are neither local nor of
  /// degree 1. Such cells are factorised, unless that costs more than a smoother of higher degree.
  FactorizedCells
  choose_factorized_cells(const SystemMeasures &system, const PMGOptions &options);
} // namespace dealvem::internal

#endif
