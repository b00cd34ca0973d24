#include "lac/sparse/pivoted_elimination.h"

namespace dealvem::internal
{
  bool
  invert(Dense &matrix)
  {
    const unsigned int                     n = matrix.m();
    thread_local std::vector<unsigned int> pivots;
    pivots.resize(n);
    for (unsigned int k = 0; k < n; ++k)
      {
        pivots[k] = k;
        for (unsigned int i = k + 1; i < n; ++i)
          if (std::abs(matrix(i, k)) > std::abs(matrix(pivots[k], k)))
            pivots[k] = i;
        if (pivots[k] != k)
          std::swap_ranges(matrix.row(k), matrix.row(k) + n, matrix.row(pivots[k]));
        if (!std::isfinite(1 / matrix(k, k)))
          return false;
        exchange_step(matrix, k, k);
      }
    for (unsigned int k = n; k-- > 0;)
      for (unsigned int i = 0; i < n; ++i)
        std::swap(matrix(i, k), matrix(i, pivots[k]));
    return true;
  }

  bool
  PivotedElimination::factorize(Dense             &matrix,
                                const unsigned int n_outer,
                                const bool         is_symmetric,
                                Dense             &work)
  {
    has_skew_part = !is_symmetric;
    n             = n_outer;
    m             = matrix.m() - n;
    thread_local Dense inverse, columns;
    inverse.resize(m, m);
    columns.set_zero(m, n);
    for (unsigned int a = 0; a < m; ++a)
      {
        std::copy_n(matrix.row(n + a) + n, m, inverse.row(a));
        for (unsigned int i = 0; i < n; ++i)
          columns(a, i) = matrix(i, n + a);
      }
    if (!invert(inverse))
      return false;

    entries.clear();
    entries.reserve(m * (m + (is_symmetric ? n : 2 * n)));
    const auto append = [this](const Dense &rows) {
      for (unsigned int a = 0; a < m; ++a)
        entries.insert(entries.end(), rows.row(a), rows.row(a) + rows.n());
    };
    append(inverse);
    work.resize(m, n);
    kernels().multiply(Product::assign, m, n, m, 1, inverse.plain(), matrix.rows(n), work.rows());
    append(work);
    kernels().multiply(Product::add, n, n, m, -1, columns.transposed(), work.rows(), matrix.rows());
    if (has_skew_part)
      {
        work.set_product(m, m, inverse.transposed(), columns);
        append(work);
      }
    return true;
  }

  void
  PivotedElimination::condense(const double     *load,
                               double           *outer,
                               const Orientation orientation) const
  {
    for (std::size_t a = 0; a < m; ++a)
      add_multiple(
        outer,
        load[a],
        coupling(a,
                 orientation == Orientation::plain ? Orientation::transposed : Orientation::plain),
        n);
  }

  void
  PivotedElimination::recover(const double     *load,
                              const double     *outer,
                              double           *inner,
                              const Orientation orientation) const
  {
    thread_local std::vector<double> result;
    result.assign(m, 0.);
    for (std::size_t a = 0; a < m; ++a)
      {
        if (orientation == Orientation::plain)
          result[a] = dot_product(&entries[a * m], load, m);
        else
          add_multiple(result.data(), load[a], &entries[a * m], m);
        result[a] -= dot_product(coupling(a, orientation), outer, n);
      }
    std::copy(result.begin(), result.end(), inner);
  }
} // namespace dealvem::internal
