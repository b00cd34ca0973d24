#ifndef dealvem_multigrid_coarse_cycle_h
#define dealvem_multigrid_coarse_cycle_h

#include <deal.II/multigrid/multigrid.h>

#include "lac/distributed_matrix.h"

namespace dealvem::internal
{
  /// The operators of a multigrid method. Level 0 is the coarsest.
  class Levels
  {
  public:
    enum class Sweep
    {
      from_zero,
      after_correction
    };

    virtual ~Levels() = default;

    virtual void
    multiply(unsigned int level, DistributedVector &dst, const DistributedVector &src) const = 0;

    virtual void
    smooth(unsigned int             level,
           Sweep                    sweep,
           DistributedVector       &x,
           const DistributedVector &b) const = 0;

    /// Both are between @p level and the next coarser one.
    virtual void
    restrict_and_add(unsigned int             level,
                     DistributedVector       &coarse,
                     const DistributedVector &fine) const = 0;

    virtual void
    prolongate_and_add(unsigned int             level,
                       DistributedVector       &fine,
                       const DistributedVector &coarse) const = 0;

    virtual void
    solve_coarsest(DistributedVector &x, const DistributedVector &b) const = 0;
  };

  /// A V-cycle of deal.II's Multigrid on some Levels.
  class Cycle
  {
  public:
    /// With the layout of each level's vectors.
    Cycle(const Levels &levels, const std::vector<std::shared_ptr<const Partitioner>> &layouts);
    ~Cycle();

    /// Put the residual into input(), call run(), and read the correction from its result.
    DistributedVector &
    input();

    DistributedVector &
    run();

  private:
    struct Parts;
    std::unique_ptr<Parts> parts;
  };
} // namespace dealvem::internal

#endif
