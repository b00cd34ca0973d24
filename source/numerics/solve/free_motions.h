#ifndef dealvem_numerics_solve_free_motions_h
#define dealvem_numerics_solve_free_motions_h

#include "numerics/forms/checked_form.h"

namespace dealvem::internal
{
  /// Throws if on some connected part of the mesh nothing holds the constant of a continuous
  /// component, or the rotation of an elastic body. The @p form has no workers. Collective.
  template <int dim>
  void
  refuse_free_motions(const PolygonalDoFHandler<dim> &dof_handler, const CheckedForm<dim> &form);
} // namespace dealvem::internal

#endif
