#ifndef dealvem_kernels_per_set_point_sums_h
#define dealvem_kernels_per_set_point_sums_h

#include "kernels/per_set/pack.h"

namespace dealvem::internal
{
  namespace
  {
    /// The weighted products of one row @p a with each of the rows @p b, which are @p k long.
    template <std::size_t n>
    [[gnu::always_inline]] inline void
    sum_row_products(
      const std::size_t k, const double *weights, const double *a, const Rows b, double *c)
    {
      Pack       sums[n] = {};
      const auto add     = [&](const std::size_t q, const Pack factor) {
#pragma GCC unroll 4
        for (std::size_t j = 0; j < n; ++j)
          sums[j] += factor * load(b.data + j * b.stride + q);
      };
      std::size_t q = 0;
      for (; q + width <= k; q += width)
        add(q, load(weights + q) * load(a + q));
      // The last pack overlaps the one before, whose points must not count twice.
      if (q > 0 && q < k)
        {
          constexpr double lanes[] = {0, 1, 2, 3, 4, 5, 6, 7};
          const Pack       factor  = load(weights + k - width) * load(a + k - width);
          add(k - width, load(lanes) < static_cast<double>(q + width - k) ? Pack{} : factor);
        }
#pragma GCC unroll 4
      for (std::size_t j = 0; j < n; ++j)
        {
          c[j] = sum_of_lanes(sums[j]);
          for (std::size_t l = 0; l < k && k < width; ++l)
            c[j] += weights[l] * a[l] * b.data[j * b.stride + l];
        }
    }

    void
    sum_products_kernel(const unsigned int m,
                        const unsigned int n,
                        const unsigned int k,
                        const double      *weights,
                        const Rows         a,
                        const Rows         b,
                        const Rows         c)
    {
      for (std::size_t i = 0; i < m; ++i)
        {
          const std::size_t end = a.data == b.data && i < n ? i + 1 : n;
          for (std::size_t j = 0; j < end; j += 4)
            {
              const double *row    = a.data + i * a.stride;
              const Rows    others = {b.data + j * b.stride, b.stride};
              double       *sums   = c.data + i * c.stride + j;
              if (end - j >= 4)
                sum_row_products<4>(k, weights, row, others, sums);
              else if (end - j == 3)
                sum_row_products<3>(k, weights, row, others, sums);
              else if (end - j == 2)
                sum_row_products<2>(k, weights, row, others, sums);
              else
                sum_row_products<1>(k, weights, row, others, sums);
            }
        }
    }
  } // namespace
} // namespace dealvem::internal

#endif
