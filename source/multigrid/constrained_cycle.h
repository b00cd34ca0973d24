#ifndef dealvem_multigrid_constrained_cycle_h
#define dealvem_multigrid_constrained_cycle_h

#include "lac/wide_constraints.h"
#include "multigrid/skeleton_multigrid.h"

namespace dealvem::internal
{
  /// With the cycle K and the rows B of the wide constraints, K - K Bᵀ (B K Bᵀ)⁻¹ B K. That inverts
  /// on the constrained space what K inverts on the whole.
  class ConstrainedCycle
  {
  public:
    ConstrainedCycle(const SkeletonSystem  &system,
                     const WideConstraints &wide,
                     const PMGOptions      &options)
      : wide(wide)
      , multigrid(system, options)
    {}

    /// Take in the system's present entries.
    void
    update();

    /// As for SkeletonMultigrid. The result has the values of the slaves.
    DistributedVector &
    input()
    {
      return multigrid.input();
    }

    DistributedVector &
    cycle(Orientation orientation);

  private:
    /// K Bᵀ and (B K Bᵀ)⁻¹.
    struct Projection
    {
      std::vector<DistributedVector> responses;
      Dense                          inverse;
    };

    void
    prepare(Projection &projection, Orientation orientation);

    const WideConstraints &wide;
    SkeletonMultigrid      multigrid;
    /// Each is made when it is first needed.
    std::map<Orientation, Projection> projections;
  };
} // namespace dealvem::internal

#endif
