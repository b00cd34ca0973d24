// Compiled once per instruction set. It must not use inline functions of other headers: the linker
// could pick this file's copy for a processor that cannot run it.

#include "base/basis_recurrence.h"
#include "base/kernels.h"

#ifdef __AVX512F__
#  include <immintrin.h>
#endif

namespace dealvem::internal
{
  namespace
  {
#if defined(__AVX512F__)
    constexpr std::size_t width = 8;
#elif defined(__AVX2__)
    constexpr std::size_t width = 4;
#else
    constexpr std::size_t width = 2;
#endif
    using Pack = double __attribute__((vector_size(width * sizeof(double))));

    inline Pack load(const double *from)
    {
      Pack pack;
      __builtin_memcpy(&pack, from, sizeof(pack));
      return pack;
    }

    inline Pack load(const float *from)
    {
#ifdef __AVX512F__
      return _mm512_maskz_cvtps_pd(0xff, _mm256_loadu_ps(from));
#else
      Pack pack = {};
      for (std::size_t lane = 0; lane < width; ++lane)
        pack[lane] = from[lane];
      return pack;
#endif
    }

    inline void store(double *to, const Pack pack) { __builtin_memcpy(to, &pack, sizeof(pack)); }

    /// c = keep c + factor a b on a tile that stays in registers.
    template <std::size_t n_rows, std::size_t n_packs>
    inline void multiply_tile(const unsigned int k, const double keep, const double factor, const Strided a, const Rows b, const Rows c)
    {
      Pack sum[n_rows][n_packs] = {};
      for (std::size_t l = 0; l < k; ++l)
#pragma GCC unroll 4
        for (std::size_t i = 0; i < n_rows; ++i)
#pragma GCC unroll 4
          for (std::size_t j = 0; j < n_packs; ++j)
            sum[i][j] += a.data[i * a.row_step + l * a.column_step] * load(b.data + l * b.stride + j * width);
#pragma GCC unroll 4
      for (std::size_t i = 0; i < n_rows; ++i)
#pragma GCC unroll 4
        for (std::size_t j = 0; j < n_packs; ++j)
          {
            double *target = c.data + i * c.stride + j * width;
            store(target, keep != 0 ? keep * load(target) + factor * sum[i][j] : factor * sum[i][j]);
          }
    }

    template <std::size_t n_rows>
    inline void multiply_rows(const std::size_t n, const unsigned int k, const double keep, const double factor, const Strided a, Rows b, Rows c)
    {
      std::size_t packs = (n + width - 1) / width;
      for (; packs > 2 && packs != 4; packs -= 3, b.data += 3 * width, c.data += 3 * width)
        multiply_tile<n_rows, 3>(k, keep, factor, a, b, c);
      for (; packs > 1; packs -= 2, b.data += 2 * width, c.data += 2 * width)
        multiply_tile<n_rows, 2>(k, keep, factor, a, b, c);
      if (packs == 1)
        multiply_tile<n_rows, 1>(k, keep, factor, a, b, c);
    }

    void multiply_kernel(const Product mode, const unsigned int m, const unsigned int n, const unsigned int k, const double factor, const Strided a, const Rows b, const Rows c)
    {
      const double keep = mode == Product::assign ? 0 : 1;
      for (std::size_t i = 0; i < m;)
        {
          const std::size_t n_rows = m - i >= 4 ? 4 : m - i >= 2 ? 2 : 1;
          const std::size_t columns = mode == Product::add_lower_triangle && i + n_rows < n ? i + n_rows : n;
          const Strided a_rows = {a.data + i * a.row_step, a.row_step, a.column_step};
          const Rows c_rows = {c.data + i * c.stride, c.stride};
          if (n_rows == 4)
            multiply_rows<4>(columns, k, keep, factor, a_rows, b, c_rows);
          else if (n_rows == 2)
            multiply_rows<2>(columns, k, keep, factor, a_rows, b, c_rows);
          else
            multiply_rows<1>(columns, k, keep, factor, a_rows, b, c_rows);
          i += n_rows;
        }
    }

    bool cholesky_kernel(const unsigned int n, const Rows a)
    {
      for (std::size_t i = 0; i < n; ++i)
        {
          const std::size_t start = i / width * width;
          double *row = a.data + i * a.stride;
          multiply_rows<1>(n - start, i, 1, -1, {a.data + i, 0, a.stride}, {a.data + start, a.stride}, {row + start, 0});
          if (!(row[i] > 0))
            return false;
          const double scale = 1 / __builtin_sqrt(row[i]);
          for (std::size_t j = start; j < n; j += width)
            store(row + j, scale * load(row + j));
        }
      return true;
    }

    void solve_transposed_kernel(const unsigned int m, const unsigned int n, const Rows u, const Rows b)
    {
      for (std::size_t i = 0; i < m; ++i)
        {
          const double scale = 1 / u.data[i * u.stride + i];
          multiply_rows<1>(n, i, scale, -scale, {u.data + i, 0, u.stride}, b, {b.data + i * b.stride, 0});
        }
    }

    void solve_kernel(const unsigned int m, const unsigned int n, const Rows u, const Rows b)
    {
      for (std::size_t i = m; i-- > 0;)
        {
          const double *diagonal = u.data + i * u.stride + i;
          double *row = b.data + i * b.stride;
          const double scale = 1 / *diagonal;
          multiply_rows<1>(n, m - 1 - i, scale, -scale, {diagonal + 1, 0, 1}, {row + b.stride, b.stride}, {row, 0});
        }
    }

    void basis_kernel(const unsigned int degree, const std::size_t n, const double *weights, double *coefficients, double *values)
    {
      // Tells the compiler that the loops have no remainder.
      run_basis_recurrence(degree, n / n_lanes * n_lanes, weights, coefficients, values);
    }

    template <typename Entry>
    void apply_kernel(const Batch *begin, const Batch *end, const Entry *entries, const unsigned int *indices, const double *src, double *dst, double *work)
    {
      constexpr std::size_t prefetch_distance = 4096 / sizeof(Entry);
      for (const Batch *batch = begin; batch != end; ++batch)
        {
          const std::size_t n = std::size_t(batch->size) * n_lanes;
          const unsigned int *index = indices + batch->first_index;
          double *__restrict x = work;
          double *__restrict y = work + n;
          for (std::size_t i = 0; i < n; ++i)
            x[i] = src[index[i]];

          const Entry *row = entries + batch->first_entry;
          for (std::size_t i = 0; i < n; i += n_lanes, row += i)
            for (std::size_t lane = 0; lane < n_lanes; lane += width)
              {
                const Pack x_i = load(x + i + lane);
                Pack sum = load(row + i + lane) * x_i;
                for (std::size_t j = lane; j < i; j += n_lanes)
                  {
                    __builtin_prefetch(row + j + prefetch_distance);
                    const Pack entry = load(row + j);
                    sum += entry * load(x + j);
                    store(y + j, load(y + j) + entry * x_i);
                  }
                store(y + i + lane, sum);
              }

          for (std::size_t i = 0; i < n; ++i)
            dst[index[i]] += y[i];
        }
    }
  }

  const Kernels DEALVEM_KERNEL_TABLE = {multiply_kernel, cholesky_kernel, solve_transposed_kernel, solve_kernel, basis_kernel, apply_kernel<double>, apply_kernel<float>};
}
