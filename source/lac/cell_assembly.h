#ifndef dealvem_lac_cell_assembly_h
#define dealvem_lac_cell_assembly_h

#include "lac/skeleton_system.h"

namespace dealvem::internal
{
  /// What a worker has found of a cell's matrix.
  struct CellTraits
  {
    /// The largest eigenvalue of its coefficient at any point over the smallest at any, or 1 if
    /// that is not known.
    double contrast = 1;
    /// If so, only the lower triangle counts.
    bool is_symmetric = true;
    /// The cell's aspect ratio in the metric of its coefficient, or 0 if only its shape counts.
    double aspect_ratio = 0;
  };

  /// Computes a cell's matrix and its load. Each thread gets its own copy.
  using DenseCellWorker =
    std::function<CellTraits(unsigned int cell, Dense &, std::vector<double> &)>;

  /// The same of a @p worker that takes an iterator.
  template <int dim, typename Worker>
  DenseCellWorker
  on_cells_of(const PolygonalDoFHandler<dim> &dof_handler, Worker worker)
  {
    return [&dof_handler,
            worker](const unsigned int cell, Dense &matrix, std::vector<double> &rhs) mutable {
      return worker(dof_handler.cell(cell), matrix, rhs);
    };
  }

  /// For the cells whose matrix has a LowRankForm with no squares.
  struct LowRankWorker
  {
    /// For each owned cell; 0 if it has no such form. Empty if none has.
    std::vector<unsigned int> n_pairs;
    /// Gives the form's rows in place of the matrix.
    DenseCellWorker compute;
  };

  /// Resolve the constraints in each cell's system, condense it, and sum up the owned part of the
  /// load.
  void
  assemble_cells(SkeletonSystem        &system,
                 const DenseCellWorker &worker,
                 const LowRankWorker   &low_rank,
                 std::vector<double>   &full_rhs);
} // namespace dealvem::internal

#endif
