// With MGPreSmoother, deal.II's W-cycle keeps the result of each first visit to a level.

#include <deal.II/multigrid/mg_coarse.h>
#include <deal.II/multigrid/mg_matrix.h>
#include <deal.II/multigrid/mg_smoother.h>

#include <dealvem/multigrid/mg_pre_smoother.h>

#include "tests.h"

using VectorType = Vector<double>;

/// All levels have the one unknown of x = b.
struct SameOnEachLevel : MGTransferBase<VectorType>
{
  void
  prolongate(unsigned int, VectorType &dst, const VectorType &src) const override
  {
    dst = src;
  }

  void
  restrict_and_add(unsigned int, VectorType &dst, const VectorType &src) const override
  {
    dst += src;
  }
};

/// Halves the error.
struct HalfStep : MGSmootherBase<VectorType>
{
  void
  clear() override
  {}

  void
  smooth(unsigned int, VectorType &x, const VectorType &b) const override
  {
    x.sadd(0.5, 0.5, b);
  }
};

struct NoCorrection : MGCoarseGridBase<VectorType>
{
  void
  operator()(unsigned int, VectorType &x, const VectorType &) const override
  {
    x = 0;
  }
};

void
test()
{
  // A visit halves the error twice, and calls on the level below twice: e_l = e_{l-1}² / 4.
  double expected = 1;
  for (unsigned int max_level = 1; max_level <= 3; ++max_level)
    {
      MGLevelObject<FullMatrix<double>> identities(0, max_level);
      for (unsigned int level = 0; level <= max_level; ++level)
        identities[level] = IdentityMatrix(1);
      const mg::Matrix<VectorType> matrix(identities);
      const NoCorrection           coarse{};
      const SameOnEachLevel        transfer{};
      const HalfStep               smoother{};
      MGPreSmoother<VectorType>    pre_smoother(smoother);
      Multigrid<VectorType>        mg(matrix, coarse, transfer, pre_smoother, smoother);
      mg.set_cycle(Multigrid<VectorType>::w_cycle);
      pre_smoother.connect(mg);
      for (unsigned int level = 0; level <= max_level; ++level)
        mg.defect[level].reinit(1);
      mg.defect[max_level][0] = 1;
      mg.cycle();
      expected *= expected / 4;
      check_close(1 - mg.solution[max_level][0], expected, 1e-15, "the error after a cycle");
      print(max_level + 1, " levels: log2 of the error ", std::log2(1 - mg.solution[max_level][0]));
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
