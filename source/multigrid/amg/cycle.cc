#include "base/errors.h"
#include "multigrid/amg/cycle.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    class LevelMatrices : public MGMatrixBase<DistributedVector>
    {
    public:
      LevelMatrices(const Levels &levels, const unsigned int finest)
        : levels(levels)
        , finest(finest)
      {}

      void
      vmult(const unsigned int       level,
            DistributedVector       &dst,
            const DistributedVector &src) const override
      {
        levels.multiply(level, dst, src);
      }

      void
      vmult_add(const unsigned int       level,
                DistributedVector       &dst,
                const DistributedVector &src) const override
      {
        DistributedVector product(dst.get_partitioner());
        levels.multiply(level, product, src);
        dst += product;
      }

      // Multigrid transposes only the edge matrices of local refinement.
      void
      Tvmult(unsigned int, DistributedVector &, const DistributedVector &) const override
      {
        fail("A cycle has no use for the transpose of a level's matrix.");
      }

      void
      Tvmult_add(const unsigned int       level,
                 DistributedVector       &dst,
                 const DistributedVector &src) const override
      {
        Tvmult(level, dst, src);
      }

      unsigned int
      get_minlevel() const override
      {
        return 0;
      }

      unsigned int
      get_maxlevel() const override
      {
        return finest;
      }

    private:
      const Levels &levels;
      unsigned int  finest;
    };

    /// In a V-cycle, apply() comes before the correction and smooth() after it.
    class LevelSmoothers : public MGSmootherBase<DistributedVector>
    {
    public:
      explicit LevelSmoothers(const Levels &levels)
        : levels(levels)
      {}

      void
      clear() override
      {}

      void
      apply(const unsigned int       level,
            DistributedVector       &x,
            const DistributedVector &b) const override
      {
        levels.smooth(level, Levels::Sweep::from_zero, x, b);
      }

      void
      smooth(const unsigned int       level,
             DistributedVector       &x,
             const DistributedVector &b) const override
      {
        levels.smooth(level, Levels::Sweep::after_correction, x, b);
      }

    private:
      const Levels &levels;
    };

    class LevelTransfers : public MGTransferBase<DistributedVector>
    {
    public:
      explicit LevelTransfers(const Levels &levels)
        : levels(levels)
      {}

      void
      prolongate(const unsigned int       level,
                 DistributedVector       &dst,
                 const DistributedVector &src) const override
      {
        levels.prolongate_and_add(level, dst = 0., src);
      }

      void
      prolongate_and_add(const unsigned int       level,
                         DistributedVector       &dst,
                         const DistributedVector &src) const override
      {
        levels.prolongate_and_add(level, dst, src);
      }

      void
      restrict_and_add(const unsigned int       level,
                       DistributedVector       &dst,
                       const DistributedVector &src) const override
      {
        levels.restrict_and_add(level, dst, src);
      }

    private:
      const Levels &levels;
    };

    class CoarsestSolver : public MGCoarseGridBase<DistributedVector>
    {
    public:
      explicit CoarsestSolver(const Levels &levels)
        : levels(levels)
      {}

      void
      operator()(unsigned int, DistributedVector &dst, const DistributedVector &src) const override
      {
        levels.solve_coarsest(dst, src);
      }

    private:
      const Levels &levels;
    };
  } // namespace

  struct Cycle::Parts
  {
    Parts(const Levels &levels, const unsigned int finest)
      : matrices(levels, finest)
      , smoothers(levels)
      , transfers(levels)
      , coarsest(levels)
      , multigrid(matrices, coarsest, transfers, smoothers, smoothers)
    {}

    LevelMatrices                matrices;
    LevelSmoothers               smoothers;
    LevelTransfers               transfers;
    CoarsestSolver               coarsest;
    Multigrid<DistributedVector> multigrid;
  };

  Cycle::Cycle(const Levels &levels, const std::vector<std::shared_ptr<const Partitioner>> &layouts)
    : parts(std::make_unique<Parts>(levels, layouts.size() - 1))
  {
    for (unsigned int level = 0; level < layouts.size(); ++level)
      parts->multigrid.defect[level].reinit(layouts[level]);
  }

  Cycle::~Cycle() = default;

  DistributedVector &
  Cycle::input()
  {
    return parts->multigrid.defect[parts->multigrid.get_maxlevel()];
  }

  DistributedVector &
  Cycle::run()
  {
    Multigrid<DistributedVector> &multigrid = parts->multigrid;
    for (unsigned int level = 0; level < multigrid.get_maxlevel(); ++level)
      multigrid.defect[level] = 0.;
    multigrid.cycle();
    return multigrid.solution[multigrid.get_maxlevel()];
  }
} // namespace dealvem::internal
