#ifndef dealvem_lac_stable_pair_h
#define dealvem_lac_stable_pair_h

#include <dealvem/dofs/internal/dof_storage.h>

#include "kernels/dense_matrix.h"

namespace dealvem::internal
{
  /// Throws unless velocity and pressure are a stable pair on the @p cell. The velocity is the
  /// first continuous field with a component for each direction.
  void
  require_stable_pair(const DoFStorage &dofs, unsigned int cell, unsigned int pressure_field);

  /// The same for each discontinuous field that has no term of its own in the cell's @p matrix.
  void
  check_multipliers(const DoFStorage &dofs, unsigned int cell, const Dense &matrix);
} // namespace dealvem::internal

#endif
