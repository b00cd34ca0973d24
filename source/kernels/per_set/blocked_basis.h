#ifndef dealvem_kernels_per_set_blocked_basis_h
#define dealvem_kernels_per_set_blocked_basis_h

#include "kernels/per_set/dense_algebra.h"

namespace dealvem::internal
{
  namespace
  {

    /// The weights of rows of length #n, which are zero before #first.
    struct Measure
    {
      const double *weights;
      std::size_t   first, n;
    };

    template <std::size_t n_left, std::size_t n_right>
    inline void
    inner_product_tile(const Measure &measure,
                       const double  *left,
                       const double  *right,
                       const Rows     result)
    {
      Pack sums[n_left][n_right] = {};
      for (std::size_t q = measure.first; q < measure.n; q += width)
        {
#pragma GCC unroll 4
          for (std::size_t i = 0; i < n_left; ++i)
            {
              const Pack weighted = load(measure.weights + q) * load(left + i * measure.n + q);
#pragma GCC unroll 4
              for (std::size_t j = 0; j < n_right; ++j)
                sums[i][j] += weighted * load(right + j * measure.n + q);
            }
        }
      for (std::size_t i = 0; i < n_left; ++i)
        for (std::size_t j = 0; j < n_right; ++j)
          result.data[i * result.stride + j] = sum_of_lanes(sums[i][j]);
    }

    /// Those of some rows with @p n_right others.
    template <std::size_t n_left>
    inline void
    inner_products(const Measure &measure,
                   const double  *left,
                   const double  *right,
                   std::size_t    n_right,
                   Rows           result)
    {
      for (; n_right >= 4; n_right -= 4, right += 4 * measure.n, result.data += 4)
        inner_product_tile<n_left, 4>(measure, left, right, result);
      if (n_right == 3)
        inner_product_tile<n_left, 3>(measure, left, right, result);
      else if (n_right == 2)
        inner_product_tile<n_left, 2>(measure, left, right, result);
      else if (n_right == 1)
        inner_product_tile<n_left, 1>(measure, left, right, result);
    }

    /// The modified Gram-Schmidt method on @p m rows. Without weights, it replays the coefficients.
    inline void
    orthonormalize(const Measure    &measure,
                   const std::size_t m,
                   double           *rows,
                   const Rows        coefficients)
    {
      const std::size_t n = measure.n;
      for (std::size_t j = 0; j < m; ++j)
        {
          double *row = rows + j * n, *own = coefficients.data + j * coefficients.stride;
          if (measure.weights != nullptr)
            inner_products<1>(measure, row, row, m - j, {own, 0});
          const double inverse = 1 / own[0];
          for (std::size_t i = 1; i < m - j; ++i)
            {
              const double factor = own[i] * inverse;
              for (std::size_t q = 0; q < n; q += n_lanes)
#pragma GCC unroll 4
                for (std::size_t k = q; k < q + n_lanes; k += width)
                  store(row + i * n + k, load(row + i * n + k) - factor * load(row + k));
            }
          const double scale = __builtin_sqrt(inverse);
          for (std::size_t q = 0; q < n; q += width)
            store(row + q, scale * load(row + q));
        }
    }

    /// run_basis_recurrence() with a whole degree at a time, whose projection on the two before it
    /// is a product of matrices.
    void
    basis_kernel(const unsigned int degree,
                 const std::size_t  n,
                 const double      *weights,
                 double            *coefficients,
                 double            *values)
    {
      Measure measure = {weights, 0, n};
      while (weights != nullptr && measure.first < n && weights[measure.first] == 0)
        ++measure.first;
      measure.first = measure.first / width * width;
      for (std::size_t q = 0; q < n; ++q)
        values[q] = 1;

      for (std::size_t k = 1; k <= degree; coefficients += 3 * k * (k + 1), ++k)
        {
          const std::size_t n_earlier = 2 * k - 1;
          double           *rows = values + k * (k + 1) / 2 * n, *earlier = rows - n_earlier * n;
          for (std::size_t j = 0; j <= k && k > 1; ++j)
            {
              const std::size_t times_y = 2 * j > k ? 1 : 0;
              const double     *factor  = values + (1 + times_y) * n,
                           *parent      = rows + j * n - (k + times_y) * n;
              for (std::size_t q = 0; q < n; q += width)
                store(rows + j * n + q, load(factor + q) * load(parent + q));
            }
          for (std::size_t j = 0; j <= k && weights != nullptr; j += 2)
            (j < k ? inner_products<2> : inner_products<1>)(measure,
                                                            rows + j * n,
                                                            earlier,
                                                            n_earlier,
                                                            {coefficients + j * 3 * k, 3 * k});
          multiply_kernel(Product::add,
                          k + 1,
                          n,
                          n_earlier,
                          -1,
                          {coefficients, 3 * k, 1},
                          {earlier, n},
                          {rows, n});
          orthonormalize(measure, k + 1, rows, {coefficients + n_earlier, 3 * k});
        }
    }
  } // namespace
} // namespace dealvem::internal

#endif
