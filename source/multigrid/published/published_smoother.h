#ifndef dealvem_multigrid_published_published_smoother_h
#define dealvem_multigrid_published_published_smoother_h

#include <dealvem/multigrid/precondition_published_mg.h>

#include "lac/matrix_rows.h"

namespace dealvem::internal
{
  using TrilinosVector = dealii::TrilinosWrappers::MPI::Vector;

  /// One level of the published multigrid, with the steps u += B⁻¹ (f - A u) of its smoother.
  class PublishedLevel
  {
  public:
    /// An @p eigenvalue of zero is estimated.
    PublishedLevel(const dealii::TrilinosWrappers::SparseMatrix &matrix,
                   const dealii::AffineConstraints<double>      &constraints,
                   const PublishedMGOptions                     &options,
                   double                                        eigenvalue);

    /// Steps count from 1. The adjoint of a sweep runs the other way.
    void
    step(unsigned int number, bool adjoint, TrilinosVector &u, const TrilinosVector &rhs) const;

  private:
    template <typename Visitor>
    void
    for_each_entry(int i, const Visitor &visit) const;
    void
    estimate_eigenvalue(const dealii::AffineConstraints<double> &constraints,
                        unsigned int                             n_iterations);
    void
    solve_triangle(bool lower) const;

    const dealii::TrilinosWrappers::SparseMatrix &matrix;
    MatrixRows                                    rows;
    PublishedSmoother                             smoother;
    double                                        eigenvalue;
    std::vector<double>                           diagonal;
    mutable TrilinosVector                        residual;
  };
} // namespace dealvem::internal

#endif
