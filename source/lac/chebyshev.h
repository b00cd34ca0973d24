#ifndef dealvem_lac_chebyshev_h
#define dealvem_lac_chebyshev_h

#include <vector>

namespace dealvem::internal
{
  /// The inverse roots of Chebyshev's polynomial on an interval. Beyond a few, they need Leja's
  /// order, in which no partial product is large.
  std::vector<double>
  chebyshev_weights(unsigned int degree, double lower, double upper);
} // namespace dealvem::internal

#endif
