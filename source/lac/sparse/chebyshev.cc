#include <deal.II/base/numbers.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "lac/sparse/chebyshev.h"

namespace dealvem::internal
{
  std::vector<double>
  chebyshev_weights(const unsigned int degree, const double lower, const double upper)
  {
    std::vector<double> roots(degree);
    for (unsigned int k = 0; k < degree; ++k)
      roots[k] =
        (upper + lower + (upper - lower) * std::cos(dealii::numbers::PI * (k + 0.5) / degree)) / 2;
    std::vector<double> remoteness(degree);
    for (unsigned int next = 1; next < degree && degree > 4; ++next)
      {
        for (unsigned int k = next; k < degree; ++k)
          remoteness[k] += std::log(std::abs(roots[k] - roots[next - 1]));
        const auto best = std::max_element(remoteness.begin() + next, remoteness.end());
        std::swap(roots[next], roots[best - remoteness.begin()]);
        std::swap(remoteness[next], *best);
      }
    for (double &root : roots)
      root = 1 / root;
    return roots;
  }
} // namespace dealvem::internal
