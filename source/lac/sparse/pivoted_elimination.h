#ifndef dealvem_lac_sparse_pivoted_elimination_h
#define dealvem_lac_sparse_pivoted_elimination_h

#include "kernels/dense_matrix.h"
#include "lac/sparse/distributed_matrix.h"

namespace dealvem::internal
{
  /// One step of Gauss-Jordan in place, with the pivot (@p row, @p column). That column, which
  /// would become a unit vector, takes the inverse's entries.
  inline void
  exchange_step(Dense &matrix, const unsigned int row, const unsigned int column)
  {
    const double scale = 1 / std::exchange(matrix(row, column), 1.);
    for (unsigned int j = 0; j < matrix.n(); ++j)
      matrix(row, j) *= scale;
    for (unsigned int i = 0; i < matrix.m(); ++i)
      if (i != row)
        add_multiple(
          matrix.row(i), -std::exchange(matrix(i, column), 0.), matrix.row(row), matrix.n());
  }

  /// Gauss-Jordan with pivoting. False if the @p matrix is singular.
  bool
  invert(Dense &matrix);

  /// Eliminates the last m unknowns I of a small system from the first n, B, whatever its symmetry
  /// and its signs.
  class PivotedElimination
  {
  public:
    /// Replace A_BB in @p matrix by the Schur complement. False if A_II is singular.
    bool
    factorize(Dense &matrix, unsigned int n_outer, bool is_symmetric, Dense &work);

    /// outer += A_BI A_II⁻¹ @p load.
    void
    condense(const double *load, double *outer, Orientation orientation) const;

    /// inner = A_II⁻¹ (@p load - A_IB outer).
    void
    recover(const double *load, const double *outer, double *inner, Orientation orientation) const;

  private:
    /// Row @p a of A_II⁻¹ A_IB, or of the same for the transpose.
    const double *
    coupling(const std::size_t a, const Orientation orientation) const
    {
      return entries.data() + m * m +
             (orientation == Orientation::plain || !has_skew_part ? a : m + a) * n;
    }

    std::size_t n = 0, m = 0;
    bool        has_skew_part = false;
    /// A_II⁻¹, and then both couplings, or one if they are equal.
    std::vector<double> entries;
  };
} // namespace dealvem::internal

#endif
