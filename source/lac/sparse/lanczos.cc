#include "base/hash.h"
#include "lac/sparse/lanczos.h"

namespace dealvem::internal
{
  namespace
  {
    /// Bisection: x lies above all eigenvalues if all pivots of x I - T are positive.
    double
    largest_of_tridiagonal(const std::vector<double> &diagonal, const std::vector<double> &below)
    {
      double low = 0, high = 0;
      for (std::size_t i = 0; i < diagonal.size(); ++i)
        high = std::max(high, 3 * std::max(diagonal[i], below[i]));
      for (unsigned int step = 0; step < 60; ++step)
        {
          const double x     = (low + high) / 2;
          double       pivot = 1;
          for (std::size_t i = 0; i < diagonal.size() && pivot > 0; ++i)
            pivot = x - diagonal[i] - below[i] * below[i] / pivot;
          (pivot > 0 ? high : low) = x;
        }
      return low;
    }
  } // namespace

  double
  largest_eigenvalue(const LinearMap                          &a,
                     const LinearMap                          &m,
                     const std::shared_ptr<const Partitioner> &layout,
                     const unsigned int                        max_steps,
                     const std::vector<float>                 &scales)
  {
    DistributedVector current(layout), previous(layout), preconditioned(layout), product(layout);
    for (unsigned int i = 0; i < current.locally_owned_size(); ++i)
      current.local_element(i) = (random_number(0, layout->local_range().first + i) - 0.5) *
                                 (scales.empty() ? 1 : scales[i]);

    // The vectors are not normalised: their M-norms are carried along.
    std::vector<double> diagonal, below;
    double              previous_norm = 0, last_estimate = 0;
    for (unsigned int step = 1; step <= max_steps; ++step)
      {
        m(preconditioned, current);
        const double norm = std::sqrt(current * preconditioned);
        if (!(norm > (step > 1 ? 1e-12 * diagonal.back() : 0)))
          break;
        a(product, preconditioned);
        diagonal.push_back(product * preconditioned / (norm * norm));
        below.push_back(step > 1 ? norm : 0);
        previous.sadd(step > 1 ? -norm / previous_norm : 0, 1 / norm, product);
        previous.add(-diagonal.back() / norm, current);
        previous.swap(current);
        previous_norm = norm;
        if (step % 20 == 0)
          if (const double estimate = largest_of_tridiagonal(diagonal, below);
              estimate <= (1 + 1e-10) * std::exchange(last_estimate, estimate))
            break;
      }
    return largest_of_tridiagonal(diagonal, below);
  }
} // namespace dealvem::internal
