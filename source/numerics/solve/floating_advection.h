#ifndef dealvem_numerics_solve_floating_advection_h
#define dealvem_numerics_solve_floating_advection_h

#include <deal.II/lac/affine_constraints.h>

#include "numerics/forms/checked_form.h"

namespace dealvem::internal
{
  // For scalar problems in which nothing holds the constant firmly. The handlers have the native
  // numbering.

  /// Hold a @p dof at zero, with its periodic copies. It is a vertex value, and no such copy
  /// itself.
  void
  hold_at_zero(DoFIndex dof, dealii::AffineConstraints<double> &constraints);

  /**
   * The DoF to hold if there is advection. Information travels with the flow, so a value that is
   * held downstream reaches the rest by a factor like exp(-|b| L / k) only. This is where the
   * solution of the transposed problem is largest: at degree 1, unless the @p form has workers.
   * Collective.
   */
  template <int dim>
  DoFIndex
  find_upstream_dof(const PolygonalDoFHandler<dim> &dof_handler, const CheckedForm<dim> &form);

  /// The sum of the equations of a @p dof and of its periodic copies, A u - f, for the @p solution
  /// u. Collective.
  template <int dim>
  double
  residual_of_dof(const PolygonalDoFHandler<dim> &dof_handler,
                  const CheckedForm<dim>         &form,
                  const DistributedVector        &solution,
                  DoFIndex                        dof);
} // namespace dealvem::internal

#endif
