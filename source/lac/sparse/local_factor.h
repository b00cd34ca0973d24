#ifndef dealvem_lac_sparse_local_factor_h
#define dealvem_lac_sparse_local_factor_h

#include <SuiteSparse_config.h>

#include "lac/sparse/distributed_matrix.h"

namespace dealvem::internal
{
  /// The factors of a sparse matrix on one rank.
  class LocalFactor
  {
  public:
    /// Sorted rows.
    using Rows = SparseRows<SuiteSparse_long>;

    virtual ~LocalFactor() = default;

    /// Replace @p values by the inverse times them.
    virtual void
    solve(double *values, Orientation orientation) = 0;
  };

  /// Throws, with the cause, unless CHOLMOD's @p status is good.
  void
  check_cholmod_status(int status, std::size_t n_unknowns);

  /// By CHOLMOD, from the @p lower triangle. The dimension of the mesh chooses the order of the
  /// rows. Null if the factor would have more than @p max_entries.
  std::unique_ptr<LocalFactor>
  cholesky_factor(LocalFactor::Rows &lower, unsigned int dim, double max_entries);

  struct FactorSize
  {
    double n_entries, n_operations;
  };

  /// What that factor would be like, from the pattern alone.
  FactorSize
  predict_cholesky_factor(LocalFactor::Rows &lower, unsigned int dim);

  /// cholesky_factor() by UMFPACK, for any regular matrix.
  std::unique_ptr<LocalFactor>
  lu_factor(const LocalFactor::Rows &rows, unsigned int dim, double max_entries);
} // namespace dealvem::internal

#endif
