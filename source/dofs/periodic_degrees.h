#ifndef dealvem_dofs_periodic_degrees_h
#define dealvem_dofs_periodic_degrees_h

#include <dealvem/dofs/internal/dof_storage.h>

namespace dealvem::internal
{
  /// Give opposite edges and faces of the mesh's periodic boundaries the higher of their degrees.
  /// Collective.
  void
  match_periodic_degrees(FieldDoFs &field);
} // namespace dealvem::internal

#endif
