#ifndef dealvem_equations_diffusion_assembly_h
#define dealvem_equations_diffusion_assembly_h

#include <deal.II/lac/trilinos_sparse_matrix.h>

#include <dealvem/lac/condensed_system.h>

#include "equations/diffusion_kernel.h"

namespace dealvem::internal
{
  /// Throws unless the element is scalar and each boundary id has one complete condition at most.
  template <int dim>
  void
  check_equation(const PolygonalDoFHandler<dim> &dof_handler,
                 const DiffusionEquation<dim>   &equation);

  /// The Dirichlet and periodic constraints, not yet closed.
  template <int dim>
  void
  start_constraints(const PolygonalDoFHandler<dim>    &dof_handler,
                    const DiffusionEquation<dim>      &equation,
                    dealii::AffineConstraints<double> &constraints);

  /// The system is laid out already.
  template <int dim>
  void
  assemble_condensed_system(const DiffusionKernel<dim> &kernel, CondensedSystem<dim> &system);

  template <int dim>
  void
  assemble_full_system(const PolygonalDoFHandler<dim>          &dof_handler,
                       const DiffusionKernel<dim>              &kernel,
                       const dealii::AffineConstraints<double> &constraints,
                       dealii::TrilinosWrappers::SparseMatrix  &matrix,
                       dealii::TrilinosWrappers::MPI::Vector   &rhs);
} // namespace dealvem::internal

#endif
