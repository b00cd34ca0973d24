#ifndef dealvem_lac_sparse_chebyshev_h
#define dealvem_lac_sparse_chebyshev_h

#include <algorithm>
#include <vector>

namespace dealvem::internal
{
  /// The inverse roots of Chebyshev's polynomial on an interval. Beyond a few, they need Leja's
  /// order, in which no partial product is large.
  std::vector<double>
  chebyshev_weights(unsigned int degree, double lower, double upper);

  /// For the upper end of that interval. A cycle turns indefinite if one eigenvalue in a million
  /// lies beyond upper + lower. This many steps find such a one.
  inline unsigned int
  n_lanczos_steps(const unsigned int degree)
  {
    return std::min(6 + 2 * degree, 26U);
  }
} // namespace dealvem::internal

#endif
