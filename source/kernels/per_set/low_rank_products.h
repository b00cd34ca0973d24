#ifndef dealvem_kernels_per_set_low_rank_products_h
#define dealvem_kernels_per_set_low_rank_products_h

#include "kernels/per_set/pack.h"

namespace dealvem::internal
{
  namespace
  {
    /// y += Σ_r factor (rows[r] · x) rows[r ^ partner]. Meanwhile as much memory is requested from
    /// @p ahead on, half of it in each pass.
    template <std::size_t n_rows, std::size_t partner>
    inline void
    apply_products(const std::size_t n,
                   const double      factor,
                   const double *const (&rows)[n_rows],
                   const double *&ahead,
                   const double  *x,
                   double        *y)
    {
      const auto prefetch = [&ahead](const std::size_t n_lines) {
        for (std::size_t line = 0; line < n_lines; ++line, ahead += n_lanes)
          __builtin_prefetch(ahead);
      };
      Pack sums[n_rows] = {};
      for (std::size_t line = 0; line < n; line += n_lanes)
        {
          prefetch(n_rows / 2);
#pragma GCC unroll 4
          for (std::size_t j = line; j < line + n_lanes; j += width)
#pragma GCC unroll 4
            for (std::size_t r = 0; r < n_rows; ++r)
              sums[r] += load(rows[r] + j) * load(x + j);
        }
      double products[n_rows] = {};
      for (std::size_t r = 0; r < n_rows; ++r)
        products[r] = factor * sum_of_lanes(sums[r]);
      for (std::size_t line = 0; line < n; line += n_lanes)
        {
          prefetch(n_rows - n_rows / 2);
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
      // The next cell's rows follow. Requests run through them all in order, a little ahead of B.
      const double *ahead = rows + (form.n_pairs + 4) * n;
      for (std::size_t j = 0; j < n; j += width)
        {
          __builtin_prefetch(ahead - n + j);
          store(y + j, load(rows + j) * load(x + j));
        }
      const double *a = rows + n, *b = a + form.n_pairs * n, *c = b + form.n_pairs * n;
      std::size_t   left = form.n_pairs;
      for (; left >= 2; left -= 2, a += 2 * n, b += 2 * n)
        apply_products<4, 1>(n, 1, {a, b, a + n, b + n}, ahead, x, y);
      if (left > 0)
        apply_products<2, 1>(n, 1, {a, b}, ahead, x, y);
      for (left = form.n_squares; left >= 4; left -= 4, c += 4 * n)
        apply_products<4, 0>(n, -1, {c, c + n, c + 2 * n, c + 3 * n}, ahead, x, y);
      for (; left > 0; --left, c += n)
        apply_products<1, 0>(n, -1, {c}, ahead, x, y);
    }
  } // namespace
} // namespace dealvem::internal

#endif
