// Compiled once per instruction set. It must not use inline functions of other headers: the linker
// could pick this file's copy for a processor that cannot run it.

#include "kernels/basis_recurrence.h"
#include "kernels/kernels.h"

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

    inline Pack
    load(const double *from)
    {
      Pack pack;
      __builtin_memcpy(&pack, from, sizeof(pack));
      return pack;
    }

    inline Pack
    load(const float *from)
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

    inline void
    store(double *to, const Pack pack)
    {
      __builtin_memcpy(to, &pack, sizeof(pack));
    }

    /// c = keep c + factor a b on a tile that stays in registers.
    template <std::size_t n_rows, std::size_t n_packs>
    inline void
    multiply_tile(const unsigned int k,
                  const double       keep,
                  const double       factor,
                  const Strided      a,
                  const Rows         b,
                  const Rows         c)
    {
      Pack sum[n_rows][n_packs] = {};
      for (std::size_t l = 0; l < k; ++l)
        {
#pragma GCC unroll 4
          for (std::size_t i = 0; i < n_rows; ++i)
            {
#pragma GCC unroll 4
              for (std::size_t j = 0; j < n_packs; ++j)
                sum[i][j] += a.data[i * a.row_step + l * a.column_step] *
                             load(b.data + l * b.stride + j * width);
            }
        }
#pragma GCC unroll 4
      for (std::size_t i = 0; i < n_rows; ++i)
#pragma GCC unroll 4
        for (std::size_t j = 0; j < n_packs; ++j)
          {
            double *target = c.data + i * c.stride + j * width;
            store(target,
                  keep != 0 ? keep * load(target) + factor * sum[i][j] : factor * sum[i][j]);
          }
    }

    template <std::size_t n_rows>
    inline void
    multiply_rows(const std::size_t  n,
                  const unsigned int k,
                  const double       keep,
                  const double       factor,
                  const Strided      a,
                  Rows               b,
                  Rows               c)
    {
      std::size_t packs = (n + width - 1) / width;
      for (; packs > 2 && packs != 4; packs -= 3, b.data += 3 * width, c.data += 3 * width)
        multiply_tile<n_rows, 3>(k, keep, factor, a, b, c);
      for (; packs > 1; packs -= 2, b.data += 2 * width, c.data += 2 * width)
        multiply_tile<n_rows, 2>(k, keep, factor, a, b, c);
      if (packs == 1)
        multiply_tile<n_rows, 1>(k, keep, factor, a, b, c);
    }

    void
    multiply_kernel(const Product      mode,
                    const unsigned int m,
                    const unsigned int n,
                    const unsigned int k,
                    const double       factor,
                    const Strided      a,
                    const Rows         b,
                    const Rows         c)
    {
      const double keep = mode == Product::assign ? 0 : 1;
      for (std::size_t i = 0; i < m;)
        {
          const std::size_t n_rows = m - i >= 4 ? 4 : m - i >= 2 ? 2 : 1;
          const std::size_t columns =
            mode == Product::add_lower_triangle && i + n_rows < n ? i + n_rows : n;
          const Strided a_rows = {a.data + i * a.row_step, a.row_step, a.column_step};
          const Rows    c_rows = {c.data + i * c.stride, c.stride};
          if (n_rows == 4)
            multiply_rows<4>(columns, k, keep, factor, a_rows, b, c_rows);
          else if (n_rows == 2)
            multiply_rows<2>(columns, k, keep, factor, a_rows, b, c_rows);
          else
            multiply_rows<1>(columns, k, keep, factor, a_rows, b, c_rows);
          i += n_rows;
        }
    }

    bool
    cholesky_kernel(const unsigned int n, const Rows a)
    {
      for (std::size_t i = 0; i < n; ++i)
        {
          const std::size_t start = i / width * width;
          double           *row   = a.data + i * a.stride;
          multiply_rows<1>(n - start,
                           i,
                           1,
                           -1,
                           {a.data + i, 0, a.stride},
                           {a.data + start, a.stride},
                           {row + start, 0});
          if (!(row[i] > 0))
            return false;
          const double scale = 1 / __builtin_sqrt(row[i]);
          for (std::size_t j = start; j < n; j += width)
            store(row + j, scale * load(row + j));
        }
      return true;
    }

    void
    solve_transposed_kernel(const unsigned int m, const unsigned int n, const Rows u, const Rows b)
    {
      for (std::size_t i = 0; i < m; ++i)
        {
          const double scale = 1 / u.data[i * u.stride + i];
          multiply_rows<1>(
            n, i, scale, -scale, {u.data + i, 0, u.stride}, b, {b.data + i * b.stride, 0});
        }
    }

    void
    solve_kernel(const unsigned int m, const unsigned int n, const Rows u, const Rows b)
    {
      for (std::size_t i = m; i-- > 0;)
        {
          const double *diagonal = u.data + i * u.stride + i;
          double       *row      = b.data + i * b.stride;
          const double  scale    = 1 / *diagonal;
          multiply_rows<1>(n,
                           m - 1 - i,
                           scale,
                           -scale,
                           {diagonal + 1, 0, 1},
                           {row + b.stride, b.stride},
                           {row, 0});
        }
    }

    void
    basis_kernel(const unsigned int degree,
                 const std::size_t  n,
                 const double      *weights,
                 double            *coefficients,
                 double            *values)
    {
      // Tells the compiler that the loops have no remainder.
      run_basis_recurrence(degree, n / n_lanes * n_lanes, weights, coefficients, values);
    }

    /// Requests the next batch's entries line by line, so that memory is busy in every phase of
    /// this one.
    struct Prefetcher
    {
      void
      step()
      {
        __builtin_prefetch(position, 0, 2);
        position += 64;
      }

      const char *position;
    };

    /// Rows i to i + n_rows - 1 of the lower triangles, and their mirror images. x and y have a
    /// pack per row.
    template <std::size_t n_rows, typename Entry>
    inline void
    apply_rows(
      const std::size_t i, const Entry *triangle, const double *x, double *y, Prefetcher &ahead)
    {
      const Entry *rows[n_rows];
      Pack         x_rows[n_rows], sums[n_rows];
#pragma GCC unroll 4
      for (std::size_t r = 0; r < n_rows; ++r)
        {
          rows[r]   = triangle + (i + r) * (i + r + 1) / 2 * n_lanes;
          x_rows[r] = load(x + (i + r) * n_lanes);
          sums[r]   = load(rows[r] + (i + r) * n_lanes) * x_rows[r];
#pragma GCC unroll 4
          for (std::size_t s = 0; s < r; ++s)
            {
              const Pack entry = load(rows[r] + (i + s) * n_lanes);
              sums[r] += entry * x_rows[s];
              sums[s] += entry * x_rows[r];
            }
        }
      for (std::size_t j = 0; j < i * n_lanes; j += n_lanes)
        {
          const Pack x_j = load(x + j);
          Pack       y_j = load(y + j);
#pragma GCC unroll 4
          for (std::size_t r = 0; r < n_rows; ++r)
            {
              if (r * width * sizeof(Entry) % 96 < width * sizeof(Entry) && r < 3)
                ahead.step();
              const Pack entry = load(rows[r] + j);
              sums[r] += entry * x_j;
              y_j += entry * x_rows[r];
            }
          store(y + j, y_j);
        }
#pragma GCC unroll 4
      for (std::size_t r = 0; r < n_rows; ++r)
        store(y + (i + r) * n_lanes, sums[r]);
    }

    template <typename Entry>
    void
    apply_kernel(const Batch        *begin,
                 const Batch        *end,
                 const Entry        *entries,
                 const unsigned int *indices,
                 const double       *src,
                 double             *dst,
                 double             *work)
    {
      for (const Batch *batch = begin; batch != end; ++batch)
        {
          const std::size_t   n     = batch->size;
          const unsigned int *index = indices + batch->first_index;
          double             *x = work, *y = work + n * n_lanes;
          Prefetcher          ahead = {reinterpret_cast<const char *>(entries + batch->first_entry +
                                                             n * (n + 1) / 2 * n_lanes)};
          for (std::size_t i = 0; i < n * n_lanes; i += width)
            {
              Pack gathered = {};
#pragma GCC unroll 8
              for (std::size_t lane = 0; lane < width; ++lane)
                gathered[lane] = src[index[i + lane]];
              store(x + i, gathered);
              ahead.step();
            }

          for (std::size_t lane = 0; lane < n_lanes; lane += width)
            {
              std::size_t i = 0;
              for (; i < n % 4; ++i)
                apply_rows<1>(i, entries + batch->first_entry + lane, x + lane, y + lane, ahead);
              for (; i < n; i += 4)
                apply_rows<4>(i, entries + batch->first_entry + lane, x + lane, y + lane, ahead);
            }

          // The next batch's part of both vectors is fetched meanwhile.
          const unsigned int *next =
            batch + 1 != end && batch[1].size <= n ? index + batch[1].size * n_lanes : index;
          for (std::size_t i = 0; i < n * n_lanes; i += 2)
            {
              if (sizeof(Entry) == 8 || i % 4 == 0)
                ahead.step();
              for (std::size_t k = i; k < i + 2; ++k)
                dst[index[k]] += y[k];
              // Each index is fetched for one of the two vectors; its neighbors bring the other
              // line.
              __builtin_prefetch(src + next[i]);
              __builtin_prefetch(dst + next[i + 1]);
            }
        }
    }

    void
    skew_kernel(const Batch        *begin,
                const Batch        *end,
                const double       *entries,
                const unsigned int *indices,
                const double        factor,
                const double       *src,
                double             *dst,
                double             *work)
    {
      for (const Batch *batch = begin; batch != end; ++batch)
        {
          const std::size_t   length = std::size_t(batch->size) * n_lanes;
          const unsigned int *index  = indices + batch->first_index;
          const double       *row    = entries + batch->first_entry;
          double             *x = work, *y = work + length;
          for (std::size_t i = 0; i < length; ++i)
            x[i] = factor * src[index[i]];
          for (std::size_t i = 0; i < length; i += n_lanes, row += i)
            for (std::size_t lane = 0; lane < n_lanes; lane += width)
              {
                const Pack x_i = load(x + i + lane);
                Pack       sum = {};
                for (std::size_t j = lane; j < i; j += n_lanes)
                  {
                    sum += load(row + j) * load(x + j);
                    store(y + j, load(y + j) - load(row + j) * x_i);
                  }
                store(y + i + lane, sum);
              }
          for (std::size_t i = 0; i < length; ++i)
            dst[index[i]] += y[i];
        }
    }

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

  const Kernels DEALVEM_KERNEL_TABLE = {multiply_kernel,
                                        cholesky_kernel,
                                        solve_transposed_kernel,
                                        solve_kernel,
                                        basis_kernel,
                                        apply_kernel<double>,
                                        apply_kernel<float>,
                                        skew_kernel,
                                        low_rank_kernel};
} // namespace dealvem::internal
