#ifndef dealvem_multigrid_coarse_smoothed_aggregation_h
#define dealvem_multigrid_coarse_smoothed_aggregation_h

#include <deque>

#include "lac/sparse_factor.h"
#include "multigrid/coarse/aggregation.h"
#include "multigrid/coarse/cycle.h"

namespace dealvem::internal
{
  /// A V-cycle of smoothed aggregation. The transfers come from the symmetric part of the matrix,
  /// so the same cycle on the transposed levels is the exact transpose.
  class SmoothedAggregation : private Levels
  {
  public:
    /// @p dim is that of the mesh.
    SmoothedAggregation(DistributedMatrix matrix, Modes modes, unsigned int dim);

    void
    vmult(DistributedVector       &dst,
          const DistributedVector &src,
          Orientation              orientation = Orientation::plain) const;

    /// By the matrix, in the orientation of the last vmult().
    void
    multiply(DistributedVector &dst, const DistributedVector &src) const
    {
      multiply(levels.size() - 1, dst, src);
    }

    /// Whether vmult() is a direct solve.
    bool
    is_exact() const
    {
      return levels.size() == 1;
    }

  private:
    struct Level
    {
      /// The transpose is empty for a symmetric matrix.
      DistributedMatrix   matrix, transpose = {}, prolongation = {}, restriction = {};
      std::vector<double> inverse_diagonal = {};
    };

    /// False if that gains nothing.
    bool
    add_coarser_level(Modes &modes, double threshold);

    const DistributedMatrix &
    matrix_of(unsigned int level) const;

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

    /// The coarsest comes first.
    std::deque<Level>            levels;
    std::optional<SparseFactor>  coarsest;
    mutable std::optional<Cycle> cycle;
    mutable Orientation          present = Orientation::plain;
  };
} // namespace dealvem::internal

#endif
