#ifndef dealvem_multigrid_skeleton_cycle_h
#define dealvem_multigrid_skeleton_cycle_h

#include <dealvem/multigrid/solver_plan.h>

#include "lac/sparse/distributed_matrix.h"

namespace dealvem::internal
{
  /// A preconditioner for a SkeletonSystem.
  class SkeletonCycle
  {
  public:
    virtual ~SkeletonCycle() = default;

    /// Take in the system's present entries.
    virtual void
    update() = 0;

    /// That of the last update().
    virtual SolverPlan
    get_plan() const = 0;

    /// Put the residual into input(), call cycle(), and read the correction from its result.
    virtual DistributedVector &
    input() = 0;

    virtual DistributedVector &
    cycle(Orientation orientation) = 0;
  };
} // namespace dealvem::internal

#endif
