#ifndef dealvem_lac_matrix_splitting_h
#define dealvem_lac_matrix_splitting_h

#include "lac/matrix_rows.h"
#include "lac/skeleton_system.h"

namespace dealvem::internal
{
  /// Owned rows that hold only a diagonal entry and take no part in the cycle, each with that
  /// entry.
  using DiagonalRows = std::vector<std::pair<unsigned int, double>>;

  /**
   * Fill @p system from an assembled matrix. Each pair of entries goes to the first cell that has
   * both its DoFs: the pieces are not the true cell matrices, but their sum is the same.
   *
   * Returns the constrained rows. If the matrix is not symmetric, those that
   * `MatrixTools::apply_boundary_values()` has cleared are among them, and their columns are left
   * out.
   */
  DiagonalRows
  split_matrix(MatrixRows &rows, SkeletonSystem &system);
} // namespace dealvem::internal

#endif
