#ifndef dealvem_multigrid_skeleton_multigrid_h
#define dealvem_multigrid_skeleton_multigrid_h

#include <deal.II/multigrid/multigrid.h>

#include <dealvem/multigrid/precondition_pmg.h>

#include "multigrid/block_smoother.h"
#include "multigrid/coarse/algebraic_multigrid.h"
#include "multigrid/trace_transfer.h"

namespace dealvem::internal
{
  /// The V-cycle on a condensed system. It is every part that deal.II's Multigrid asks for.
  class SkeletonMultigrid
  {
  public:
    SkeletonMultigrid(const SkeletonSystem &system, const PMGOptions &options);
    ~SkeletonMultigrid();

    /// Take in the system's present entries.
    void
    update();

    /// Put the residual into input(), call cycle(), and read the correction from its result.
    DistributedVector &
    input()
    {
      return multigrid->defect[1];
    }

    DistributedVector &
    cycle();

  private:
    class Matrix;
    class Smoother;
    class Transfer;
    class CoarseSolver;

    void
    multiply(DistributedVector &dst, const DistributedVector &src) const;
    void
    set_up_coarse_solver();
    unsigned int
    smoother_degree() const;
    void
    choose_weights();

    const SkeletonSystem               &system;
    PMGOptions                          options;
    TraceTransfer                       transfer;
    BlockSmoother                       blocks;
    LargeArray<float>                   rounded_entries;
    std::vector<double>                 weights;
    std::unique_ptr<Epetra_CrsMatrix>   coarse_matrix;
    std::unique_ptr<AlgebraicMultigrid> coarse_amg;
    std::unique_ptr<SparseCholesky>     coarse_factor;

    std::unique_ptr<Matrix>                               mg_matrix;
    std::unique_ptr<Smoother>                             mg_smoother;
    std::unique_ptr<Transfer>                             mg_transfer;
    std::unique_ptr<CoarseSolver>                         mg_coarse;
    std::unique_ptr<dealii::Multigrid<DistributedVector>> multigrid;
  };
} // namespace dealvem::internal

#endif
