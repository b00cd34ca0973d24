#ifndef dealvem_multigrid_skeleton_multigrid_h
#define dealvem_multigrid_skeleton_multigrid_h

#include "multigrid/block_smoother.h"
#include "multigrid/degree_one_solver.h"
#include "multigrid/skeleton_cycle.h"
#include "multigrid/trace_transfer.h"

namespace dealvem::internal
{
  /// The V-cycle on a condensed system. The smoother's blocks and weights come from its symmetric
  /// part.
  class SkeletonMultigrid : public SkeletonCycle, private Levels
  {
  public:
    /// The velocity of a saddle point has the @p convection of each cell: see CellDifficulty.
    SkeletonMultigrid(const SkeletonSystem      &system,
                      const PMGOptions          &options,
                      const std::vector<double> *convection = nullptr);

    void
    update() override;

    SolverPlan
    get_plan() const override;

    DistributedVector &
    input() override;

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

    /// Measure the system, fill the #plan, and factorise the cells that it names.
    void
    make_plan();

    /// Make the smoother and the Galerkin matrix of degree 1.
    void
    set_up_fine_level();

    const DegreeOneSolver &
    coarse() const;

    void
    choose_weights();

    const SkeletonSystem          &system;
    PMGOptions                     options;
    const std::vector<double>     *convection;
    CyclePlan                      plan;
    BlockSmoother                  blocks;
    Digits                         digits = Digits::all;
    std::vector<double>            weights;
    std::optional<TraceTransfer>   transfer;
    CellOperator                   degree_one;
    std::optional<DegreeOneSolver> coarse_solver;
    /// Empty if the system is of degree 1, and the aggregation needs no help.
    std::optional<Cycle>      two_levels;
    Orientation               present = Orientation::plain;
    mutable DistributedVector product;
  };
} // namespace dealvem::internal

#endif
