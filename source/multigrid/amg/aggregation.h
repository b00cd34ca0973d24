#ifndef dealvem_multigrid_amg_aggregation_h
#define dealvem_multigrid_amg_aggregation_h

#include "lac/sparse/distributed_matrix.h"

namespace dealvem::internal
{
  /// Vectors that a matrix nearly annihilates, on the rows of one rank.
  struct Modes
  {
    /// This many consecutive rows belong together.
    unsigned int node_size = 1;
    unsigned int n_modes   = 1;
    /// Row by row.
    std::vector<double> entries = {};
  };

  /**
   * Join the strongly coupled nodes of a symmetric @p matrix, and return the prolongation that
   * holds the @p modes on each aggregate. They are replaced by those of the coarse level, where a
   * single mode is 1. An aggregate lies within a rank, and a small coarse level on few ranks.
   * Collective.
   */
  DistributedMatrix
  tentative_prolongation(const DistributedMatrix &matrix, double threshold, Modes &modes);

  /// (I - W A) T, for the @p weights W and the @p tentative T. With a single mode, entries below @p
  /// cutoff times the largest of their row go to the others. Collective.
  DistributedMatrix
  smoothed_prolongation(const DistributedMatrix   &matrix,
                        const std::vector<double> &weights,
                        const DistributedMatrix   &tentative,
                        double                     cutoff);

} // namespace dealvem::internal

#endif
