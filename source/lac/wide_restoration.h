#ifndef dealvem_lac_wide_restoration_h
#define dealvem_lac_wide_restoration_h

#include "lac/matrix_rows.h"
#include "lac/native_constraints.h"

namespace dealvem::internal
{
  /**
   * The sparse matrix A from which the wide @p lines have made the assembled CᵀAC, with the rows of
   * their slaves. Nothing if the mesh is too small to tell, or if the lines depend on each other.
   * Collective.
   *
   * With the lines' weights W, the assembled matrix is A + a Wᵀ + W bᵀ + W c Wᵀ, where a, b and c
   * are the slaves' columns, rows and corner. For a z on a few masters with Wᵀz = 1, its product
   * with z is a + W c, except near those masters. So that is what most of several such probes agree
   * on.
   */
  std::optional<DistributedMatrix>
  restore_wide_rows(const MatrixRows &rows, const std::vector<WideLine> &lines);
} // namespace dealvem::internal

#endif
