#ifndef dealvem_multigrid_amg_cycle_h
#define dealvem_multigrid_amg_cycle_h

#include <deal.II/multigrid/multigrid.h>

#include "lac/sparse/distributed_matrix.h"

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

  /// Make @p x the result of @p n_cycles steps of Richardson's iteration from zero. `correct()`
  /// returns a cycle's answer to the @p residual, which is used up. `multiply(v)` returns A v.
  template <typename Correct, typename Multiply>
  void
  repeat_cycle(const unsigned int n_cycles,
               DistributedVector &x,
               DistributedVector &residual,
               const Correct     &correct,
               const Multiply    &multiply)
  {
    x = 0.;
    for (unsigned int k = 1; k <= n_cycles; ++k)
      {
        const DistributedVector &correction = correct();
        x += correction;
        if (k < n_cycles)
          residual -= multiply(correction);
      }
  }
} // namespace dealvem::internal

#endif
