#ifndef dealvem_dofs_opposite_dofs_h
#define dealvem_dofs_opposite_dofs_h

#include "dofs/boundary_dofs.h"
#include "dofs/identified_dofs.h"

namespace dealvem::internal
{
  /// A DoF on the first of two periodic boundaries, and the one with the same support on the
  /// second.
  template <int dim>
  struct OppositeDoFs
  {
    BoundaryDoF<dim> first;
    DoFIndex         second;
  };

  /// Those of all ranks. The @p pair has a map or a direction. Throws unless each DoF has a
  /// partner. Collective.
  template <int dim>
  std::vector<OppositeDoFs<dim>>
  find_opposite_dofs(const PolygonalDoFHandler<dim> &dof_handler, const PeriodicBoundaries &pair);
} // namespace dealvem::internal

#endif
