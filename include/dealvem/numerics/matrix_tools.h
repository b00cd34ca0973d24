#ifndef dealvem_numerics_matrix_tools_h
#define dealvem_numerics_matrix_tools_h

#include <deal.II/lac/sparse_matrix.h>

#include <dealvem/lac/condensed_system.h>
#include <dealvem/numerics/diffusion_equation.h>

/**
 * Assembly of a DiffusionEquation, on all threads. All functions are collective.
 * @code
 * TrilinosWrappers::SparseMatrix matrix;
 * TrilinosWrappers::MPI::Vector  rhs;
 * VEMMatrixTools::make_constraints(dof_handler, equation, constraints);
 * VEMMatrixTools::assemble(dof_handler, equation, constraints, matrix, rhs);
 * @endcode
 *
 * @see DiffusionEquation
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
} // namespace dealvem::VEMMatrixTools

#endif
