#ifndef dealvem_lac_spectrum_h
#define dealvem_lac_spectrum_h

#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>

namespace dealvem
{
  /// The ends of a spectrum.
  struct Spectrum
  {
    double smallest_eigenvalue; ///< The lower end.
    double largest_eigenvalue;  ///< The upper end.

    /// Their ratio.
    double
    condition_number() const
    {
      return largest_eigenvalue / smallest_eigenvalue;
    }
  };

  /**
   * The spectrum of a positive definite @p matrix on the DoFs that the @p constraints leave free,
   * by the Lanczos method on the matrix and on its inverse. It costs a factorisation. Collective.
   *
   * @ingroup solvers
   */
  Spectrum
  compute_spectrum(const dealii::TrilinosWrappers::SparseMatrix &matrix,
                   const dealii::AffineConstraints<double>      &constraints);
} // namespace dealvem

#endif
