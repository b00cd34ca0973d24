#ifndef dealvem_equations_floating_advection_h
#define dealvem_equations_floating_advection_h

#include <deal.II/lac/affine_constraints.h>

#include "equations/diffusion_kernel.h"

namespace dealvem::internal
{
  // For problems in which nothing holds the constant firmly. The handlers have the native
  // numbering.

  /// Hold a @p dof at zero, with its periodic copies. It is a vertex value, and no such copy
  /// itself.
  void
  hold_at_zero(DoFIndex dof, dealii::AffineConstraints<double> &constraints);

  /**
   * The DoF to hold if there is advection. Information travels with the flow, so a value that is
   * held downstream reaches the rest by a factor like exp(-|b| L / k) only. This is where the
   * solution of the transposed problem at degree 1 is largest. Collective.
   */
  template <int dim>
  DoFIndex
  find_upstream_dof(const PolygonalDoFHandler<dim> &dof_handler,
                    const DiffusionEquation<dim>   &equation);

  /// The sum of the equations of a @p dof and of its periodic copies, A u - f, for the @p solution
  /// u. Collective.
  template <int dim>
  double
  residual_of_dof(const PolygonalDoFHandler<dim> &dof_handler,
                  const DiffusionEquation<dim>   &equation,
                  const DistributedVector        &solution,
                  DoFIndex                        dof);
} // namespace dealvem::internal

#endif
