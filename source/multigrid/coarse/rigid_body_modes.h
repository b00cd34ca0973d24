#ifndef dealvem_multigrid_coarse_rigid_body_modes_h
#define dealvem_multigrid_coarse_rigid_body_modes_h

#include <dealvem/dofs/internal/dof_storage.h>

namespace dealvem::internal
{
  constexpr unsigned int n_rigid_body_modes = 3;

  /// The translations and the rotation at the owned vertex DoFs, one after the other.
  std::vector<double>
  rigid_body_modes(const DoFStorage &dofs);
} // namespace dealvem::internal

#endif
