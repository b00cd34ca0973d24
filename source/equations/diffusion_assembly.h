#ifndef dealvem_equations_diffusion_assembly_h
#define dealvem_equations_diffusion_assembly_h

#include <deal.II/lac/trilinos_sparse_matrix.h>

#include "equations/diffusion_kernel.h"

namespace dealvem::internal
{
  /// Throws unless the element is scalar and each boundary id has one complete condition at most.
  void
  check_equation(const PolygonalDoFHandler<2> &dof_handler, const DiffusionEquation<2> &equation);

  /// The Dirichlet and periodic constraints, not yet closed.
  void
  start_constraints(const PolygonalDoFHandler<2>      &dof_handler,
                    const DiffusionEquation<2>        &equation,
                    dealii::AffineConstraints<double> &constraints);

  void
  assemble_full_system(const PolygonalDoFHandler<2>            &dof_handler,
                       const DiffusionKernel                   &kernel,
                       const dealii::AffineConstraints<double> &constraints,
                       dealii::TrilinosWrappers::SparseMatrix  &matrix,
                       dealii::TrilinosWrappers::MPI::Vector   &rhs);
} // namespace dealvem::internal

#endif
