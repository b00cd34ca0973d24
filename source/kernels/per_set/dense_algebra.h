#ifndef dealvem_kernels_per_set_dense_algebra_h
#define dealvem_kernels_per_set_dense_algebra_h

#include "kernels/per_set/pack.h"

namespace dealvem::internal
{
  namespace
  {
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

    /// A lower triangular system. With negative steps, it is an upper one read backwards.
    struct TriangularSystem
    {
      const double  *a;
      std::ptrdiff_t row_step, column_step;
      double        *b;
      std::ptrdiff_t stride;
    };

    /// Forward substitution in the rows from @p first on, on a tile that stays in registers.
    template <std::ptrdiff_t n_rows, std::size_t n_packs>
    inline void
    substitute_tile(const TriangularSystem &system,
                    const std::ptrdiff_t    first,
                    const double (&inverses)[n_rows],
                    double *b)
    {
      const double *a                    = system.a + first * system.row_step;
      Pack          sum[n_rows][n_packs] = {};
      for (std::ptrdiff_t l = 0; l < first; ++l)
        {
#pragma GCC unroll 4
          for (std::ptrdiff_t i = 0; i < n_rows; ++i)
            {
#pragma GCC unroll 4
              for (std::size_t j = 0; j < n_packs; ++j)
                sum[i][j] += a[i * system.row_step + l * system.column_step] *
                             load(b + l * system.stride + j * width);
            }
        }
#pragma GCC unroll 4
      for (std::ptrdiff_t l = 0; l < n_rows; ++l)
#pragma GCC unroll 4
        for (std::size_t j = 0; j < n_packs; ++j)
          {
            double    *place    = b + (first + l) * system.stride + j * width;
            const Pack solution = (load(place) - sum[l][j]) * inverses[l];
            store(place, solution);
#pragma GCC unroll 4
            for (std::ptrdiff_t i = l + 1; i < n_rows; ++i)
              sum[i][j] += a[i * system.row_step + (first + l) * system.column_step] * solution;
          }
    }

    template <std::ptrdiff_t n_rows>
    inline void
    substitute_rows(const TriangularSystem &system, const std::ptrdiff_t first, const std::size_t n)
    {
      double inverses[n_rows];
      for (std::ptrdiff_t i = 0; i < n_rows; ++i)
        inverses[i] = 1 / system.a[(first + i) * (system.row_step + system.column_step)];
      double     *b     = system.b;
      std::size_t packs = (n + width - 1) / width;
      for (; packs > 2 && packs != 4; packs -= 3, b += 3 * width)
        substitute_tile<n_rows, 3>(system, first, inverses, b);
      for (; packs > 1; packs -= 2, b += 2 * width)
        substitute_tile<n_rows, 2>(system, first, inverses, b);
      if (packs == 1)
        substitute_tile<n_rows, 1>(system, first, inverses, b);
    }

    void
    substitute(const TriangularSystem &system, const std::ptrdiff_t m, const std::size_t n)
    {
      if (m % 2 == 1)
        substitute_rows<1>(system, 0, n);
      if (m % 4 >= 2)
        substitute_rows<2>(system, m % 2, n);
      for (std::ptrdiff_t first = m % 4; first < m; first += 4)
        substitute_rows<4>(system, first, n);
    }

    void
    solve_transposed_kernel(const unsigned int m, const unsigned int n, const Rows u, const Rows b)
    {
      substitute({u.data, 1, std::ptrdiff_t(u.stride), b.data, std::ptrdiff_t(b.stride)}, m, n);
    }

    void
    solve_kernel(const unsigned int m, const unsigned int n, const Rows u, const Rows b)
    {
      if (m > 0)
        substitute({u.data + (m - 1) * (u.stride + 1),
                    -std::ptrdiff_t(u.stride),
                    -1,
                    b.data + (m - 1) * b.stride,
                    -std::ptrdiff_t(b.stride)},
                   m,
                   n);
    }
  } // namespace
} // namespace dealvem::internal

#endif
