#ifndef dealvem_multigrid_amg_smoothed_aggregation_h
#define dealvem_multigrid_amg_smoothed_aggregation_h

#include "lac/sparse/cell_operator.h"
#include "lac/sparse/sparse_factor.h"
#include "multigrid/amg/advection.h"
#include "multigrid/amg/aggregation.h"
#include "multigrid/amg/cycle.h"

namespace dealvem::internal
{
  /**
   * A level of smoothed aggregation, with those below it. A symmetric matrix gets Chebyshev
   * smoothing and a W-cycle; another one gets Gauss-Seidel and a V-cycle. The transfers come from
   * the symmetric part, so the same cycle on the transposed levels is the exact transpose.
   */
  class SmoothedAggregation : private Levels
  {
  public:
    struct Settings
    {
      /// Of the mesh.
      unsigned int dim             = 2;
      unsigned int smoother_degree = 3;
      /// The same operator, if it is at hand in this form, which is faster to apply. It must
      /// outlive the multigrid.
      const CellOperator *cells            = nullptr;
      bool                needs_all_digits = false;
    };

    SmoothedAggregation(DistributedMatrix matrix, Modes modes, const Settings &settings);

    /// Put the residual into input(), call cycle(), and read the correction from its result.
    DistributedVector &
    input() const
    {
      return two_levels->input();
    }

    /// @p n_cycles steps of Richardson's iteration from zero.
    DistributedVector &
    cycle(Orientation orientation, unsigned int n_cycles = 1) const;

    /// The same on the owned entries of any two vectors.
    void
    vmult(DistributedVector       &dst,
          const DistributedVector &src,
          Orientation              orientation = Orientation::plain,
          unsigned int             n_cycles    = 1) const;

    /// The unknowns and matrix entries on all ranks together, and the ranks that have some.
    struct LevelSize
    {
      std::uint64_t n_rows, n_entries;
      unsigned int  n_ranks;
    };

    const LevelSize &
    size() const
    {
      return own_size;
    }

    /// Null on the last level.
    const SmoothedAggregation *
    next_level() const
    {
      return coarser.get();
    }

  private:
    /// Returns the inverse diagonal over the largest eigenvalue that it leaves.
    std::vector<double>
    set_up_smoother(const DistributedMatrix &symmetric,
                    const Settings          &settings,
                    unsigned int             n_modes);

    double
    estimate_largest(const DistributedMatrix   &symmetric,
                     const std::vector<double> &inverses,
                     const std::vector<float>  &scales,
                     unsigned int               degree) const;

    void
    coarsen(Modes modes, const Settings &settings);

    void
    apply_matrix(DistributedVector &dst, const DistributedVector &src, Digits with_digits) const;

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

    /// The transpose is empty for a symmetric matrix, and the matrix if the #cells stand in for it.
    DistributedMatrix                  matrix, transposed, prolongation;
    const CellOperator                *cells;
    Digits                             digits   = Digits::all;
    LevelSize                          own_size = {};
    std::shared_ptr<const Partitioner> layout;
    std::vector<double>                inverse_diagonal, weights;
    std::optional<GaussSeidel>         gauss_seidel;

    /// A small level has the first. One that does not coarsen is well conditioned, and has neither.
    std::optional<SparseFactor>          factor;
    std::unique_ptr<SmoothedAggregation> coarser;
    unsigned int                         n_visits = 1;

    mutable std::optional<Cycle> two_levels;
    mutable Orientation          present = Orientation::plain;
    mutable DistributedVector    product, sum;
  };
} // namespace dealvem::internal

#endif
