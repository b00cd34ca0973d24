#ifndef dealvem_lac_null_space_h
#define dealvem_lac_null_space_h

#include "dofs/dof_access.h"
#include "lac/sparse/distributed_matrix.h"

namespace dealvem::internal
{
  /**
   * If a component's constants are in the kernel, as in a pure Neumann problem, double one of its
   * diagonal entries. With one component, the inverse of the result still solves every consistent
   * system. With several, further vertices are held likewise, since a free body can also rotate,
   * and the inverse is exact up to a term of low rank.
   */
  void
  pin_constant_modes(DistributedMatrix &matrix, const DoFLayout &layout);
} // namespace dealvem::internal

#endif
