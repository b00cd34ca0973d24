#ifndef dealvem_equations_floating_advection_h
#define dealvem_equations_floating_advection_h

#include "equations/diffusion_kernel.h"

namespace dealvem::internal
{
  /// The sum of the equations of DoF 0 and of its periodic copies, A u - f, for the @p solution u.
  /// The handler has the native numbering. Collective.
  template <int dim>
  double
  residual_of_first_dof(const PolygonalDoFHandler<dim> &dof_handler,
                        const DiffusionEquation<dim>   &equation,
                        const DistributedVector        &solution);
} // namespace dealvem::internal

#endif
