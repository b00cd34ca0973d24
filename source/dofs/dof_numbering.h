#ifndef dealvem_dofs_dof_numbering_h
#define dealvem_dofs_dof_numbering_h

#include <dealvem/dofs/internal/dof_storage.h>

namespace dealvem::internal
{
  /// The active FE indices for the present mesh; all zero if they were set for another.
  std::vector<unsigned int> &
  requested_fe_indices(DoFStorage &dofs);

  /// See PolygonalDoFHandler::distribute_dofs().
  template <int dim>
  void
  number_dofs(DoFStorageOf<dim> &dofs, VEMCollection<dim> elements);
} // namespace dealvem::internal

#endif
