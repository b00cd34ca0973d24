#ifndef dealvem_lac_spectrum_h
#define dealvem_lac_spectrum_h

#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>

namespace dealvem
{
  /// The extreme eigenvalues of a matrix, as returned by compute_spectrum().
  struct Spectrum
  {
    double smallest_eigenvalue; ///< The smallest eigenvalue.
    double largest_eigenvalue;  ///< The largest eigenvalue.

    /// Return the ratio of the largest to the smallest eigenvalue.
    double
    condition_number() const
    {
      return largest_eigenvalue / smallest_eigenvalue;
    }
  };

  /**
   * Return the extreme eigenvalues of a symmetric positive definite @p matrix on the unconstrained
   * DoFs. It costs a factorisation, for the Lanczos method on the inverse. Collective.
   *
   * @ingroup solvers
   */
  Spectrum
  compute_spectrum(const dealii::TrilinosWrappers::SparseMatrix &matrix,
                   const dealii::AffineConstraints<double>      &constraints);
} // namespace dealvem

#endif
