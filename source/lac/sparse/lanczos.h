#ifndef dealvem_lac_sparse_lanczos_h
#define dealvem_lac_sparse_lanczos_h

#include <functional>

#include "parallel/distributed_vector.h"

namespace dealvem::internal
{
  using LinearMap = std::function<void(DistributedVector &, const DistributedVector &)>;

  /**
   * The largest eigenvalue of M A, from below, for symmetric A and semidefinite M. Stops after
   * @p max_steps, or when 20 steps have changed it by less than one part in 1e10. The random start
   * is multiplied by @p scales, if given, so that no part of it vanishes in the M-norm.
   */
  double
  largest_eigenvalue(const LinearMap                          &a,
                     const LinearMap                          &m,
                     const std::shared_ptr<const Partitioner> &layout,
                     unsigned int                              max_steps,
                     const std::vector<float>                 &scales = {});
} // namespace dealvem::internal

#endif
