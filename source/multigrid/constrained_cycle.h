#ifndef dealvem_multigrid_constrained_cycle_h
#define dealvem_multigrid_constrained_cycle_h

#include "lac/wide_constraints.h"
#include "multigrid/skeleton_cycle.h"

namespace dealvem::internal
{
  /// With the cycle K and the rows B of the wide constraints, K - K Bᵀ (B K Bᵀ)⁻¹ B K. That inverts
  /// on the constrained space what K inverts on the whole.
  class ConstrainedCycle : public SkeletonCycle
  {
  public:
    ConstrainedCycle(std::unique_ptr<SkeletonCycle> multigrid, const WideConstraints &wide)
      : wide(wide)
      , multigrid(std::move(multigrid))
    {}

    void
    update() override;

    SolverPlan
    get_plan() const override;

    DistributedVector &
    input() override
    {
      return multigrid->input();
    }

    /// The result has the values of the slaves.
    DistributedVector &
    cycle(Orientation orientation) override;

  private:
    /// K Bᵀ and (B K Bᵀ)⁻¹.
    struct Projection
    {
      std::vector<DistributedVector> responses;
      Dense                          inverse;
    };

    void
    prepare(Projection &projection, Orientation orientation);

    const WideConstraints         &wide;
    std::unique_ptr<SkeletonCycle> multigrid;
    /// Each is made when it is first needed.
    std::map<Orientation, Projection> projections;
  };
} // namespace dealvem::internal

#endif
