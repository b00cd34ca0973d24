#ifndef dealvem_multigrid_amg_advection_h
#define dealvem_multigrid_amg_advection_h

#include "lac/sparse/distributed_matrix.h"

namespace dealvem::internal
{
  /// Add diffusion between two unknowns of one kind wherever the skew part outweighs the symmetric
  /// one. Without any, coarse levels oscillate under advection; a quarter of the excess took the
  /// fewest iterations. Collective.
  DistributedMatrix
  upwinded(const DistributedMatrix &matrix, unsigned int node_size);

  /// Gauss-Seidel within pieces of a fixed length, and Jacobi between them. So threads change
  /// nothing.
  class GaussSeidel
  {
  public:
    /// With a matrix and its symmetric part.
    GaussSeidel(const DistributedMatrix &matrix, const DistributedMatrix &symmetric);

    /// Forward and then backward, with that @p matrix or its transpose. Collective.
    void
    sweep(const DistributedMatrix &matrix, double *x, const double *b) const;

  private:
    static constexpr unsigned int piece = 16384;

    std::vector<double>         inverse_diagonal;
    mutable std::vector<double> lagging;
  };
} // namespace dealvem::internal

#endif
