#ifndef dealvem_numerics_matrix_tools_h
#define dealvem_numerics_matrix_tools_h

#include <deal.II/lac/sparse_matrix.h>

#include <dealvem/lac/condensed_system.h>
#include <dealvem/numerics/diffusion_equation.h>
#include <dealvem/numerics/internal/standard_forms.h>
#include <dealvem/numerics/stokes_equation.h>

namespace dealvem::internal
{
  template <int dim>
  void
  compute_diffusion_systems(const PolygonalDoFHandler<dim> &dof_handler,
                            const DiffusionEquation<dim>   &equation,
                            const CellSystemSink           &sink);

  template <int dim>
  void
  compute_stokes_systems(const PolygonalDoFHandler<dim> &dof_handler,
                         const StokesEquation<dim>      &equation,
                         const CellSystemSink           &sink);
} // namespace dealvem::internal

/**
 * Assembly of a DiffusionEquation or a StokesEquation, and the matrices of deal.II's
 * `MatrixCreator`, on all threads. All functions are collective.
 * @code
 * TrilinosWrappers::SparseMatrix matrix;
 * TrilinosWrappers::MPI::Vector  rhs;
 * VEMMatrixTools::make_constraints(dof_handler, equation, constraints);
 * VEMMatrixTools::assemble(dof_handler, equation, constraints, matrix, rhs);
 * @endcode
 *
 * @see DiffusionEquation, StokesEquation
 * @ingroup equations
 */
namespace dealvem::VEMMatrixTools
{
  /// Replace @p constraints by the closed Dirichlet and periodic constraints of the @p equation.
  template <int dim>
  void
  make_constraints(const PolygonalDoFHandler<dim>    &dof_handler,
                   const DiffusionEquation<dim>      &equation,
                   dealii::AffineConstraints<double> &constraints);

  /// Assemble into a condensed @p system on which `reinit()` has been called.
  template <int dim>
  void
  assemble(const DiffusionEquation<dim> &equation, CondensedSystem<dim> &system);

  /// Set up and assemble a matrix and a right-hand side over all DoFs.
  template <int dim>
  void
  assemble(const PolygonalDoFHandler<dim>          &dof_handler,
           const DiffusionEquation<dim>            &equation,
           const dealii::AffineConstraints<double> &constraints,
           dealii::TrilinosWrappers::SparseMatrix  &matrix,
           dealii::TrilinosWrappers::MPI::Vector   &rhs);

  /// For any other matrix and vector of deal.II. They must have their sparsity pattern and sizes;
  /// their entries are replaced.
  template <int dim, typename MatrixType, typename VectorType>
  void
  assemble(const PolygonalDoFHandler<dim>          &dof_handler,
           const DiffusionEquation<dim>            &equation,
           const dealii::AffineConstraints<double> &constraints,
           MatrixType                              &matrix,
           VectorType                              &rhs)
  {
    internal::assemble_into(
      dof_handler, constraints, matrix, rhs, [&](const internal::CellSystemSink &sink) {
        matrix = 0.;
        internal::compute_diffusion_systems(dof_handler, equation, sink);
      });
  }

  /// The Dirichlet and periodic constraints of a StokesEquation.
  template <int dim>
  void
  make_constraints(const PolygonalDoFHandler<dim>    &dof_handler,
                   const StokesEquation<dim>         &equation,
                   dealii::AffineConstraints<double> &constraints);

  /// Assemble it into a condensed @p system. Its matrix is symmetric: the second equation has a
  /// minus sign.
  template <int dim>
  void
  assemble(const StokesEquation<dim> &equation, CondensedSystem<dim> &system);

  /// Set up and assemble its matrix and right-hand side over all DoFs.
  template <int dim>
  void
  assemble(const PolygonalDoFHandler<dim>          &dof_handler,
           const StokesEquation<dim>               &equation,
           const dealii::AffineConstraints<double> &constraints,
           dealii::TrilinosWrappers::SparseMatrix  &matrix,
           dealii::TrilinosWrappers::MPI::Vector   &rhs);

  /// Replace the entries of any other matrix and vector, such as those in blocks.
  template <int dim, typename MatrixType, typename VectorType>
  void
  assemble(const PolygonalDoFHandler<dim>          &dof_handler,
           const StokesEquation<dim>               &equation,
           const dealii::AffineConstraints<double> &constraints,
           MatrixType                              &matrix,
           VectorType                              &rhs)
  {
    internal::assemble_into(
      dof_handler, constraints, matrix, rhs, [&](const internal::CellSystemSink &sink) {
        matrix = 0.;
        internal::compute_stokes_systems(dof_handler, equation, sink);
      });
  }

  /// Add (a u, v) with its stabilisation to a @p matrix that has its sparsity pattern. The @p
  /// coefficient a has one component, or one for each.
  template <int dim, typename MatrixType>
  void
  create_mass_matrix(
    const PolygonalDoFHandler<dim>          &dof_handler,
    MatrixType                              &matrix,
    const internal::FunctionPointer<dim>     coefficient = nullptr,
    const dealii::AffineConstraints<double> &constraints = dealii::AffineConstraints<double>())
  {
    internal::add_standard_form(
      dof_handler, internal::StandardForm::mass, coefficient, constraints, matrix);
  }

  /// The same, and set @p rhs_vector to the load of @p rhs.
  template <int dim, typename MatrixType, typename VectorType>
  void
  create_mass_matrix(
    const PolygonalDoFHandler<dim>          &dof_handler,
    MatrixType                              &matrix,
    const dealii::Function<dim>             &rhs,
    VectorType                              &rhs_vector,
    const internal::FunctionPointer<dim>     coefficient = nullptr,
    const dealii::AffineConstraints<double> &constraints = dealii::AffineConstraints<double>())
  {
    internal::assemble_into(
      dof_handler, constraints, matrix, rhs_vector, [&](const internal::CellSystemSink &sink) {
        internal::compute_standard_form(
          dof_handler, internal::StandardForm::mass, coefficient, &rhs, sink);
      });
  }

  /// Likewise (a ∇u, ∇v).
  template <int dim, typename MatrixType>
  void
  create_laplace_matrix(
    const PolygonalDoFHandler<dim>          &dof_handler,
    MatrixType                              &matrix,
    const internal::FunctionPointer<dim>     coefficient = nullptr,
    const dealii::AffineConstraints<double> &constraints = dealii::AffineConstraints<double>())
  {
    internal::add_standard_form(
      dof_handler, internal::StandardForm::laplace, coefficient, constraints, matrix);
  }

  /// The same, and set @p rhs_vector to the load of @p rhs.
  template <int dim, typename MatrixType, typename VectorType>
  void
  create_laplace_matrix(
    const PolygonalDoFHandler<dim>          &dof_handler,
    MatrixType                              &matrix,
    const dealii::Function<dim>             &rhs,
    VectorType                              &rhs_vector,
    const internal::FunctionPointer<dim>     coefficient = nullptr,
    const dealii::AffineConstraints<double> &constraints = dealii::AffineConstraints<double>())
  {
    internal::assemble_into(
      dof_handler, constraints, matrix, rhs_vector, [&](const internal::CellSystemSink &sink) {
        internal::compute_standard_form(
          dof_handler, internal::StandardForm::laplace, coefficient, &rhs, sink);
      });
  }

} // namespace dealvem::VEMMatrixTools

#endif
