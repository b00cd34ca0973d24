#ifndef dealvem_lac_cell_assembly_h
#define dealvem_lac_cell_assembly_h

#include "lac/skeleton_system.h"

namespace dealvem::internal
{
  /// Computes the lower triangle of a cell's matrix, and its load. Each thread gets its own copy.
  using DenseCellWorker =
    std::function<CellDifficulty(const DoFCell &, Dense &, std::vector<double> &)>;

  /// Resolve the constraints in each cell's system, condense it, and sum up the owned part of the
  /// load.
  void
  assemble_cells(SkeletonSystem        &system,
                 const DenseCellWorker &worker,
                 std::vector<double>   &full_rhs);
} // namespace dealvem::internal

#endif
