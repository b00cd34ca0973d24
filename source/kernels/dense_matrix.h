#ifndef dealvem_kernels_dense_matrix_h
#define dealvem_kernels_dense_matrix_h

#include <boost/align/aligned_allocator.hpp>

#include <algorithm>
#include <vector>

#include "kernels/kernels.h"

namespace dealvem::internal
{
  inline unsigned int
  padded(const unsigned int n)
  {
    return (n + n_lanes - 1) / n_lanes * n_lanes;
  }

  inline double
  dot_product(const double *a, const double *b, const std::size_t n)
  {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (std::size_t i = 0; i < n; ++i)
      sum += a[i] * b[i];
    return sum;
  }

  /// dst += factor src.
  inline void
  add_multiple(double *dst, const double factor, const double *src, const std::size_t n)
  {
#pragma omp      simd
    for (std::size_t i = 0; i < n; ++i)
      dst[i] += factor * src[i];
  }

  /// dst = factor src.
  inline void
  set_multiple(double *dst, const double factor, const double *src, const std::size_t n)
  {
#pragma omp simd
    for (std::size_t i = 0; i < n; ++i)
      dst[i] = factor * src[i];
  }

  /// dst = a b, entry by entry.
  inline void
  set_products(double *dst, const double *a, const double *b, const std::size_t n)
  {
#pragma omp simd
    for (std::size_t i = 0; i < n; ++i)
      dst[i] = a[i] * b[i];
  }

  /// A small matrix with padded rows for the kernels. It keeps its memory when it shrinks.
  class Dense
  {
  public:
    /// New entries are undefined. The old ones stay if the number of columns does.
    void
    resize(const unsigned int m, const unsigned int n)
    {
      n_rows    = m;
      n_columns = n;
      stride    = padded(n);
      if (entries.size() < m * stride)
        entries.resize(m * stride);
    }

    void
    set_zero(const unsigned int m, const unsigned int n)
    {
      resize(m, n);
      std::fill_n(entries.data(), m * stride, 0.);
    }

    void
    set_identity(const unsigned int size)
    {
      set_zero(size, size);
      for (unsigned int i = 0; i < size; ++i)
        (*this)(i, i) = 1;
    }

    void
    copy_from(const Dense &other)
    {
      resize(other.m(), other.n());
      std::copy_n(other.entries.data(), n_rows * stride, entries.data());
    }

    unsigned int
    m() const
    {
      return n_rows;
    }

    unsigned int
    n() const
    {
      return n_columns;
    }

    double *
    row(const unsigned int i)
    {
      return entries.data() + i * stride;
    }

    const double *
    row(const unsigned int i) const
    {
      return entries.data() + i * stride;
    }

    double &
    operator()(const unsigned int i, const unsigned int j)
    {
      return row(i)[j];
    }

    double
    operator()(const unsigned int i, const unsigned int j) const
    {
      return row(i)[j];
    }

    Strided
    plain(const unsigned int first_row = 0) const
    {
      return {row(first_row), stride, 1};
    }

    Strided
    transposed(const unsigned int first_row = 0) const
    {
      return {row(first_row), 1, stride};
    }

    /// The transpose of the columns from the @p first on.
    Strided
    transposed_from(const unsigned int first) const
    {
      return {row(0) + first, 1, stride};
    }

    Rows
    rows(const unsigned int first_row = 0) const
    {
      return {const_cast<double *>(row(first_row)), stride};
    }

    /// From a column on that is a multiple of n_lanes.
    Rows
    columns(const unsigned int first, const unsigned int first_row = 0) const
    {
      return {const_cast<double *>(row(first_row)) + first, stride};
    }

    /// *this = a b, for @p k rows of b from its @p first on, and an @p a with @p m rows.
    void
    set_product(const unsigned int m,
                const unsigned int k,
                const Strided      a,
                const Dense       &b,
                const unsigned int first = 0)
    {
      resize(m, b.n());
      kernels().multiply(Product::assign, m, b.n(), k, 1, a, b.rows(first), rows());
    }

    /// Entry (a, b) is Σ_q weights[q] values(a, q) values(b, q), over q < @p n_points, for a and
    /// b below @p n.
    void
    set_gram(const Dense       &values,
             const unsigned int n,
             const double      *weights,
             const unsigned int n_points)
    {
      resize(n, n);
      kernels().sum_products(n, n, n_points, weights, values.rows(), values.rows(), rows());
      mirror_lower_triangle();
    }

    /// Add factor aᵀ b, which is symmetric, to the lower triangle. Spoils the upper triangle.
    void
    add_symmetric_product(const double factor, const Dense &a, const Dense &b)
    {
      kernels().multiply(
        Product::add_lower_triangle, m(), n(), a.m(), factor, a.transposed(), b.rows(), rows());
    }

    void
    mirror_lower_triangle()
    {
      for (unsigned int i = 0; i < n_rows; ++i)
        for (unsigned int j = 0; j < i; ++j)
          (*this)(j, i) = (*this)(i, j);
    }

    /// Entry (i, j) of a symmetric matrix of which the lower triangle is stored.
    double
    symmetric(const unsigned int i, const unsigned int j) const
    {
      return j <= i ? (*this)(i, j) : (*this)(j, i);
    }

    /// dst = this src.
    void
    vmult(double *dst, const double *src) const
    {
      for (unsigned int i = 0; i < n_rows; ++i)
        dst[i] = dot_product(row(i), src, n_columns);
    }

  private:
    std::vector<double, boost::alignment::aligned_allocator<double, 64>> entries;
    unsigned int                                                         n_rows = 0, n_columns = 0;
    std::size_t                                                          stride = 0;
  };
} // namespace dealvem::internal

#endif
