#include <deal.II/base/numbers.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "lac/chebyshev.h"

namespace dealvem::internal
{
  std::vector<double>
  chebyshev_weights(const unsigned int degree, const double lower, const double upper)
  {
    std::vector<double> roots(degree);
    for (unsigned int k = 0; k < degree; ++k)
      roots[k] =
        (upper + lower + (upper - lower) * std::cos(dealii::numbers::PI * (k + 0.5) / degree)) / 2;
    for (auto next = roots.begin() + 1; next != roots.end() && degree > 4; ++next)
      {
        const auto remoteness = [&](const double root) {
          return std::accumulate(
            roots.begin(), next, 0., [&](const double sum, const double other) {
              return sum + std::log(std::abs(root - other));
            });
        };
        std::iter_swap(next,
                       std::max_element(next, roots.end(), [&](const double a, const double b) {
                         return remoteness(a) < remoteness(b);
                       }));
      }
    for (double &root : roots)
      root = 1 / root;
    return roots;
  }
} // namespace dealvem::internal
