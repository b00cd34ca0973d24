#ifndef dealvem_multigrid_coarse_algebraic_multigrid_h
#define dealvem_multigrid_coarse_algebraic_multigrid_h

#include "lac/sparse_factor.h"

namespace dealvem::internal
{
  /// One W-cycle of Trilinos ML's smoothed aggregation.
  class AlgebraicMultigrid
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

    AlgebraicMultigrid(DistributedMatrix matrix, Settings settings);
    ~AlgebraicMultigrid();

    void
    vmult(DistributedVector &dst, const DistributedVector &src) const;

    /// By the matrix.
    void
    multiply(DistributedVector &dst, const DistributedVector &src) const;

    /// Whether vmult() is a direct solve. Then there is no multiply().
    bool
    is_exact() const
    {
      return factor != nullptr;
    }

  private:
    struct Hierarchy;
    double                     scale;
    std::unique_ptr<Hierarchy> hierarchy;
    /// In its place, if the matrix is too small or too weakly coupled to coarsen.
    std::unique_ptr<SparseFactor> factor;
  };
} // namespace dealvem::internal

#endif
