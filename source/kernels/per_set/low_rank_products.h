#ifndef dealvem_kernels_per_set_low_rank_products_h
#define dealvem_kernels_per_set_low_rank_products_h

#include "kernels/per_set/pack.h"

namespace dealvem::internal
{
  namespace
  {
    /// y += Σ_r factor (rows[r] · x) rows[r ^ partner]. Meanwhile the memory after each row is
    /// requested.
    template <std::size_t n_rows, std::size_t partner>
    inline void
    apply_products(const std::size_t n,
                   const double      factor,
                   const double *const (&rows)[n_rows],
                   const std::size_t ahead,
                   const double     *x,
                   double           *y)
    {
      Pack sums[n_rows] = {};
      for (std::size_t j = 0; j < n; j += width)
#pragma GCC unroll 4
        for (std::size_t r = 0; r < n_rows; ++r)
          sums[r] += load(rows[r] + j) * load(x + j);
      double products[n_rows] = {};
      for (std::size_t r = 0; r < n_rows; ++r)
        for (std::size_t lane = 0; lane < width; ++lane)
          products[r] += factor * sums[r][lane];
      for (std::size_t line = 0; line < n; line += n_lanes)
        {
#pragma GCC unroll 4
          for (std::size_t r = 0; r < n_rows; ++r)
            __builtin_prefetch(rows[r] + line + ahead);
#pragma GCC unroll 4
          for (std::size_t j = line; j < line + n_lanes; j += width)
            {
              Pack sum = load(y + j);
#pragma GCC unroll 4
              for (std::size_t r = 0; r < n_rows; ++r)
                sum += products[r] * load(rows[r ^ partner] + j);
              store(y + j, sum);
            }
        }
    }

    void
    low_rank_kernel(
      const std::size_t n, const LowRankForm form, const double *rows, const double *x, double *y)
    {
      for (std::size_t j = 0; j < n; j += width)
        store(y + j, load(rows + j) * load(x + j));
      const double *a = rows + n, *b = a + form.n_pairs * n, *c = b + form.n_pairs * n;
      std::size_t   left = form.n_pairs;
      for (; left >= 2; left -= 2, a += 2 * n, b += 2 * n)
        apply_products<4, 1>(n, 1, {a, b, a + n, b + n}, 2 * n, x, y);
      if (left > 0)
        apply_products<2, 1>(n, 1, {a, b}, 2 * n, x, y);
      for (left = form.n_squares; left >= 4; left -= 4, c += 4 * n)
        apply_products<4, 0>(n, -1, {c, c + n, c + 2 * n, c + 3 * n}, 4 * n, x, y);
      for (; left > 0; --left, c += n)
        apply_products<1, 0>(n, -1, {c}, 2 * n, x, y);
    }

  } // namespace
} // namespace dealvem::internal

#endif
