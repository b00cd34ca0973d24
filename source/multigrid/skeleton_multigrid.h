#ifndef dealvem_multigrid_skeleton_multigrid_h
#define dealvem_multigrid_skeleton_multigrid_h

#include <dealvem/multigrid/precondition_pmg.h>

#include "multigrid/block_smoother.h"
#include "multigrid/coarse/algebraic_multigrid.h"
#include "multigrid/coarse/smoothed_aggregation.h"
#include "multigrid/skeleton_cycle.h"
#include "multigrid/trace_transfer.h"

namespace dealvem::internal
{
  /// The V-cycle on a condensed system. The smoother's blocks and weights come from its symmetric
  /// part.
  class SkeletonMultigrid : public SkeletonCycle, private Levels
  {
  public:
    /// GMRES for a saddle point suffers far more from a weak smoother than CG does.
    enum class Purpose
    {
      whole_system,
      velocity,
      convected_velocity
    };

    SkeletonMultigrid(const SkeletonSystem &system,
                      const PMGOptions     &options,
                      Purpose               purpose = Purpose::whole_system);

    void
    update() override;

    DistributedVector &
    input() override
    {
      return two_levels.input();
    }

    DistributedVector &
    cycle(Orientation orientation) override;

  private:
    void
    multiply(unsigned int             level,
             DistributedVector       &dst,
             const DistributedVector &src) const override;

    void
    smooth(unsigned int             level,
           Sweep                    sweep,
           DistributedVector       &x,
           const DistributedVector &b) const override;

    void
    restrict_and_add(unsigned int             level,
                     DistributedVector       &coarse,
                     const DistributedVector &fine) const override;

    void
    prolongate_and_add(unsigned int             level,
                       DistributedVector       &fine,
                       const DistributedVector &coarse) const override;

    void
    solve_coarsest(DistributedVector &x, const DistributedVector &b) const override;

    const LargeArray<float> *
    rounded() const
    {
      return rounded_entries.size() > 0 ? &rounded_entries : nullptr;
    }

    void
    set_up_coarse_solver(DistributedMatrix matrix);

    unsigned int
    smoother_degree() const;

    void
    choose_weights();

    const SkeletonSystem &system;
    PMGOptions            options;
    Purpose               purpose;
    TraceTransfer         transfer;
    BlockSmoother         blocks;
    LargeArray<float>     rounded_entries;
    std::vector<double>   weights;
    std::variant<std::monostate, SparseFactor, AlgebraicMultigrid, SmoothedAggregation>
                              coarse_solver;
    Cycle                     two_levels;
    Orientation               present = Orientation::plain;
    mutable DistributedVector product, coarse_residual, coarse_correction;
  };
} // namespace dealvem::internal

#endif
