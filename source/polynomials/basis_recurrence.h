#ifndef dealvem_polynomials_basis_recurrence_h
#define dealvem_polynomials_basis_recurrence_h

#include <cstddef>

namespace dealvem::internal
{
  template <typename Number>
  Number
  weighted_product(const std::size_t n, const Number *weights, const Number *a, const Number *b)
  {
    Number sum = 0;
    for (std::size_t q = 0; q < n; ++q)
      sum += weights[q] * a[q] * b[q];
    return sum;
  }

  /**
   * Row a of @p values is polynomial a at the @p n points, in the graded order 1, x, y, x², xy, ...
   * Each is an earlier one times polynomial 1 or 2, made orthogonal to those before it. It is
   * already orthogonal to all that are three or more degrees lower.
   *
   * With @p weights, this computes the @p coefficients that make the rows orthonormal. Without, it
   * replays them. On entry rows 1 and 2 hold x and y.
   */
  template <typename Number>
  void
  run_basis_recurrence(const unsigned int degree,
                       const std::size_t  n,
                       const Number      *weights,
                       Number            *coefficients,
                       Number            *values)
  {
    const auto first_of = [](const std::size_t k) { return k * (k + 1) / 2; };
    for (std::size_t q = 0; q < n; ++q)
      values[q] = 1;

    for (std::size_t k = 1; k <= degree; ++k)
      for (std::size_t j = 0; j <= k; ++j)
        {
          const std::size_t a   = first_of(k) + j;
          Number           *row = values + a * n;
          if (k > 1)
            {
              const std::size_t times_y = 2 * j > k ? 1 : 0;
              const Number     *factor  = values + (1 + times_y) * n,
                           *parent      = values + (first_of(k - 1) + j - times_y) * n;
              for (std::size_t q = 0; q < n; ++q)
                row[q] = factor[q] * parent[q];
            }
          for (std::size_t b = k > 1 ? first_of(k - 2) : 0; b <= a; ++b, ++coefficients)
            {
              const Number *other = values + b * n;
              if (weights != nullptr)
                {
                  const Number sum = weighted_product(n, weights, row, other);
                  *coefficients =
                    b < a ? sum : Number(1 / __builtin_sqrt(static_cast<double>(sum)));
                  // One Newton step brings the root to the precision of Number.
                  if (b == a && sizeof(Number) > sizeof(double))
                    *coefficients *= (3 - sum * *coefficients * *coefficients) / 2;
                }
              const Number coefficient = *coefficients;
              if (b < a)
                for (std::size_t q = 0; q < n; ++q)
                  row[q] -= coefficient * other[q];
              else
                for (std::size_t q = 0; q < n; ++q)
                  row[q] *= coefficient;
            }
        }
  }
} // namespace dealvem::internal

#endif
