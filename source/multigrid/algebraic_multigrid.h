#ifndef dealvem_multigrid_algebraic_multigrid_h
#define dealvem_multigrid_algebraic_multigrid_h

#include <Epetra_CrsMatrix.h>

#include "dofs/dof_access.h"

namespace ML_Epetra
{
  class MultiLevelPreconditioner;
}

namespace dealvem::internal
{
  /// One cycle of Trilinos ML's smoothed aggregation.
  class AlgebraicMultigrid
  {
  public:
    struct Settings
    {
      unsigned int n_components          = 1;
      double       aggregation_threshold = 0.03;
      /// Aggregates are large, so a second visit to the coarser levels costs little and saves
      /// iterations.
      bool w_cycle = true;
      /// Vectors that the matrix nearly annihilates, one after the other; constants if empty.
      std::vector<double> near_null_space = {};
      unsigned int        n_modes         = 0;
    };

    /// The matrix is scaled in place, and must outlive this object.
    AlgebraicMultigrid(Epetra_CrsMatrix &matrix, Settings settings);
    ~AlgebraicMultigrid();

    void
    vmult(DistributedVector &dst, const DistributedVector &src) const;

  private:
    Settings                                             settings;
    double                                               scale;
    std::unique_ptr<ML_Epetra::MultiLevelPreconditioner> hierarchy;
  };
} // namespace dealvem::internal

#endif
