#ifndef dealvem_numerics_analyses_arpack_h
#define dealvem_numerics_analyses_arpack_h

#include "lac/sparse/lanczos.h"

namespace dealvem::internal
{
  /// An operator T = S M, with symmetric matrices S and M that are positive semidefinite.
  struct EigenOperator
  {
    LinearMap mass;
    /// Applies S.
    LinearMap                          inverse;
    std::shared_ptr<const Partitioner> partitioner;
  };

  /// The @p n largest eigenvalues of T in descending order, with vectors that are orthonormal in M.
  /// There are fewer if T has fewer that are not zero. The largest should be about 1 or more.
  /// Collective.
  std::vector<std::pair<double, DistributedVector>>
  largest_eigenpairs(const EigenOperator &problem, unsigned int n, double tolerance);

  /// With entries in (-1, 1) that depend on the @p seed and their index alone.
  DistributedVector
  random_vector(const std::shared_ptr<const Partitioner> &partitioner, std::uint64_t seed);
} // namespace dealvem::internal

#endif
