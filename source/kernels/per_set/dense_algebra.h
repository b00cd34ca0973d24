#ifndef dealvem_kernels_per_set_dense_algebra_h
#define dealvem_kernels_per_set_dense_algebra_h

#include "kernels/per_set/pack.h"

namespace dealvem::internal
{
  namespace
  {
    /// c = or += factor a b, where a has #k columns.
    struct ProductTerms
    {
      bool        adds;
      std::size_t k;
      double      factor;
      Strided     a;
      Rows        b, c;
    };

    /// The tile of c at row @p first_row and at @p column. It stays in registers.
    template <std::size_t n_rows, std::size_t n_packs>
    [[gnu::always_inline]] inline void
    multiply_tile(const ProductTerms &terms, const std::size_t first_row, const std::size_t column)
    {
      Pack          sum[n_rows][n_packs] = {};
      const double *a = terms.a.data + first_row * terms.a.row_step, *b = terms.b.data + column;
      for (std::size_t l = 0; l < terms.k; ++l, a += terms.a.column_step, b += terms.b.stride)
        {
#pragma GCC unroll 8
          for (std::size_t i = 0; i < n_rows; ++i)
            {
#pragma GCC unroll 4
              for (std::size_t j = 0; j < n_packs; ++j)
                sum[i][j] += a[i * terms.a.row_step] * load(b + j * width);
            }
        }
      double *c = terms.c.data + first_row * terms.c.stride + column;
#pragma GCC unroll 8
      for (std::size_t i = 0; i < n_rows; ++i, c += terms.c.stride)
#pragma GCC unroll 4
        for (std::size_t j = 0; j < n_packs; ++j)
          store(c + j * width,
                terms.adds ? load(c + j * width) + terms.factor * sum[i][j] :
                             terms.factor * sum[i][j]);
    }

    /// The same for all rows from @p first_row to @p m. A tile needs eight sums to keep the
    /// multipliers busy.
    template <std::size_t n_packs>
    [[gnu::noinline]] void
    multiply_strip(const ProductTerms &given,
                   std::size_t         first_row,
                   const std::size_t   m,
                   const std::size_t   column)
    {
      // Stores might alias the given terms, but not a copy.
      const ProductTerms terms = given;
      if constexpr (8 * n_packs <= max_tile_size)
        for (; first_row + 8 <= m; first_row += 8)
          multiply_tile<8, n_packs>(terms, first_row, column);
      for (; first_row + 4 <= m; first_row += 4)
        multiply_tile<4, n_packs>(terms, first_row, column);
      if (m - first_row == 3)
        multiply_tile<3, n_packs>(terms, first_row, column);
      else if (m - first_row == 2)
        multiply_tile<2, n_packs>(terms, first_row, column);
      else if (m - first_row == 1)
        multiply_tile<1, n_packs>(terms, first_row, column);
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
      const ProductTerms                     terms  = {mode != Product::assign, k, factor, a, b, c};
      constexpr std::size_t                  widest = max_tile_size / 4;
      constexpr decltype(&multiply_strip<1>) strips[] = {
        multiply_strip<1>, multiply_strip<2>, multiply_strip<3>, multiply_strip<widest>};
      for (std::size_t column = 0, packs = 0; column < n; column += packs * width)
        {
          // The last strip should not be a single pack wide.
          const std::size_t left = (n - column + width - 1) / width;
          packs                  = left <= widest ? left : left == widest + 1 ? widest - 1 : widest;
          // A strip of a lower triangle starts with a staircase.
          std::size_t row = 0;
          if (mode == Product::add_lower_triangle)
            for (row = column; row + width < column + packs * width && row + width < m;
                 row += width)
              strips[(row - column) / width](terms, row, row + width, column);
          if (row < m)
            strips[packs - 1](terms, row, m, column);
        }
    }

    bool
    cholesky_kernel(const unsigned int n, const Rows a)
    {
      for (std::size_t i = 0; i < n; ++i)
        {
          const std::size_t  start  = i / width * width;
          double            *row    = a.data + i * a.stride;
          const ProductTerms terms  = {true, i, -1, {a.data + i, 0, a.stride}, a, {row, 0}};
          std::size_t        column = start;
          for (; column + width < n; column += 2 * width)
            multiply_tile<1, 2>(terms, 0, column);
          if (column < n)
            multiply_tile<1, 1>(terms, 0, column);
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
