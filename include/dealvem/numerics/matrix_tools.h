#ifndef dealvem_numerics_matrix_tools_h
#define dealvem_numerics_matrix_tools_h

#include <deal.II/lac/sparse_matrix.h>

#include <dealvem/dofs/dof_tools.h>
#include <dealvem/numerics/diffusion_equation.h>
#include <dealvem/numerics/internal/form_assembly.h>
#include <dealvem/numerics/stokes_equation.h>

/**
 * Multithreaded assembly of a VEMForm, and of the matrices of deal.II's `MatrixCreator`. Pass a
 * DiffusionEquation or a StokesEquation wherever a form is expected. All functions are collective.
 * @code
 * TrilinosWrappers::SparseMatrix matrix;
 * TrilinosWrappers::MPI::Vector  rhs;
 * VEMMatrixTools::make_constraints(dof_handler, equation, constraints);
 * VEMMatrixTools::assemble(dof_handler, equation, constraints, matrix, rhs);
 * @endcode
 *
 * @see VEMForm, solve()
 * @ingroup equations
 */
namespace dealvem::VEMMatrixTools
{
  /// Replace @p constraints by the closed constraints of the @p form.
  template <int dim>
  void
  make_constraints(const PolygonalDoFHandler<dim>    &dof_handler,
                   const internal::FormArgument<dim> &form,
                   dealii::AffineConstraints<double> &constraints);

  /// Assemble a @p form into a condensed @p system on which `reinit()` has been called.
  template <int dim>
  void
  assemble(const internal::FormArgument<dim> &form, CondensedSystem<dim> &system);

  /// Assemble a @p form over all DoFs, without static condensation. A Trilinos @p matrix with a
  /// Trilinos @p rhs is initialised here. Any other matrix and vector of deal.II must already have
  /// their sparsity pattern and sizes, and their entries are overwritten.
  template <int dim, typename MatrixType, typename VectorType>
  void
  assemble(const PolygonalDoFHandler<dim>          &dof_handler,
           const internal::FormArgument<dim>       &form,
           const dealii::AffineConstraints<double> &constraints,
           MatrixType                              &matrix,
           VectorType                              &rhs)
  {
    if constexpr (std::is_same_v<MatrixType, dealii::TrilinosWrappers::SparseMatrix> &&
                  std::is_same_v<VectorType, dealii::TrilinosWrappers::MPI::Vector>)
      {
        PolygonalDoFTools::initialize_matrix(dof_handler, constraints, matrix);
        rhs.reinit(dof_handler.locally_owned_dofs(), dof_handler.get_communicator());
      }
    else
      {
        internal::require_square_size(
          dof_handler.get_communicator(), matrix.m(), matrix.n(), dof_handler.n_dofs());
        matrix = 0.;
      }
    internal::add_form(dof_handler, form, constraints, matrix, rhs);
  }

  /// Add the stabilised mass matrix (a u, v) to @p matrix, which must have its sparsity pattern.
  /// The @p coefficient a has one component, or as many as the element. Null means 1.
  template <int dim, typename MatrixType>
  void
  create_mass_matrix(
    const PolygonalDoFHandler<dim>          &dof_handler,
    MatrixType                              &matrix,
    const internal::FunctionPointer<dim>     coefficient = nullptr,
    const dealii::AffineConstraints<double> &constraints = dealii::AffineConstraints<double>())
  {
    internal::add_form(
      dof_handler,
      internal::standard_form(dof_handler, internal::StandardMatrix::mass, coefficient, nullptr),
      constraints,
      matrix);
  }

  /// Add the stabilised mass matrix (a u, v) to @p matrix, and set @p rhs_vector to (@p rhs, v).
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
    internal::add_form(
      dof_handler,
      internal::standard_form(dof_handler, internal::StandardMatrix::mass, coefficient, &rhs),
      constraints,
      matrix,
      rhs_vector);
  }

  /// Add the stabilised matrix (a ∇u, ∇v) to @p matrix, which must have its sparsity pattern. The
  /// @p coefficient a has one component, or as many as the element. Null means 1.
  template <int dim, typename MatrixType>
  void
  create_laplace_matrix(
    const PolygonalDoFHandler<dim>          &dof_handler,
    MatrixType                              &matrix,
    const internal::FunctionPointer<dim>     coefficient = nullptr,
    const dealii::AffineConstraints<double> &constraints = dealii::AffineConstraints<double>())
  {
    internal::add_form(
      dof_handler,
      internal::standard_form(dof_handler, internal::StandardMatrix::laplace, coefficient, nullptr),
      constraints,
      matrix);
  }

  /// Add the stabilised matrix (a ∇u, ∇v) to @p matrix, and set @p rhs_vector to (@p rhs, v).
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
    internal::add_form(
      dof_handler,
      internal::standard_form(dof_handler, internal::StandardMatrix::laplace, coefficient, &rhs),
      constraints,
      matrix,
      rhs_vector);
  }

} // namespace dealvem::VEMMatrixTools

#endif
