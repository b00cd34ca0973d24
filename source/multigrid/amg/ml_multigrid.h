#ifndef dealvem_multigrid_amg_ml_multigrid_h
#define dealvem_multigrid_amg_ml_multigrid_h

#include "lac/sparse/sparse_factor.h"

namespace dealvem::internal
{
  /// One W-cycle of Trilinos ML's smoothed aggregation.
  class MLMultigrid
  {
  public:
    struct Settings
    {
      unsigned int n_components          = 1;
      double       aggregation_threshold = 0.03;

      /// Vectors that the matrix nearly annihilates, one after the other; constants if empty.
      std::vector<double> near_null_space = {};
      unsigned int        n_modes         = 0;
      /// Of the mesh.
      unsigned int dim             = 2;
      unsigned int smoother_degree = 2;
    };

    /// Whether the library was built with DEALVEM_WITH_EPETRA.
    static bool
    is_available();

    /// Throws if it is not.
    static void
    require_available();

    MLMultigrid(DistributedMatrix matrix, Settings settings);
    ~MLMultigrid();

    void
    vmult(DistributedVector &dst, const DistributedVector &src) const;

  private:
    struct Hierarchy;

    std::unique_ptr<Hierarchy> hierarchy;
    /// In its place, if the matrix is too small or too weakly coupled to coarsen.
    std::unique_ptr<SparseFactor> factor;
  };
} // namespace dealvem::internal

#endif
