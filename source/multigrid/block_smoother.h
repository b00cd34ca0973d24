#ifndef dealvem_multigrid_block_smoother_h
#define dealvem_multigrid_block_smoother_h

#include "multigrid/factorized_block.h"

namespace dealvem::internal
{
  /// Block Jacobi with a block for each vertex, edge and polyhedron's face, and perhaps a
  /// FactorizedBlock in place of some.
  class BlockSmoother
  {
  public:
    explicit BlockSmoother(const SkeletonSystem &system)
      : system(system)
    {}

    /// Set it before start().
    std::optional<FactorizedBlock> large_block;

    /// To take in the matrix: start(), add_matrix() for each cell matrix, finish().
    void
    start();
    void
    add_matrix(const unsigned int *list, const Dense &matrix);
    void
    finish();

    /// x = weight D⁻¹ b.
    void
    apply(DistributedVector       &x,
          double                   weight,
          const DistributedVector &b,
          Orientation              orientation = Orientation::plain) const;

    /// x = D⁻¹ b, without the large block if that is not symmetric.
    void
    apply_symmetric_part(DistributedVector &x, const DistributedVector &b) const;
    /// x += weight D⁻¹ (b - product). Overwrites @p product.
    void
    step(DistributedVector       &x,
         double                   weight,
         const DistributedVector &b,
         DistributedVector       &product,
         Orientation              orientation = Orientation::plain) const;

    /// The largest diagonal entry. What is stored in single precision is relative to it.
    double unit = 1;

    /// The square root of each owned diagonal entry, over #unit.
    std::vector<float> scales;

  private:
    /// Consecutive blocks of one size.
    struct Run
    {
      unsigned int first, size, n_blocks;
      std::size_t  first_entry;
    };

    void
    lay_out_blocks();

    bool
    is_in_large_block(const unsigned int index) const
    {
      return large_block && large_block->contains[index] != 0;
    }

    void
    apply_blocks(double *x, double weight, const double *b, const double *product) const;

    const SkeletonSystem &system;
    std::vector<Run>      runs;
    LargeVector<float>    inverses;
    /// Until finish(): the place of each local index in its block.
    LargeVector<std::uint16_t> place;
    /// Likewise: entry i of diagonals[k] is the matrix entry (i, i - k).
    std::vector<DistributedVector> diagonals;
    /// Likewise Σ_j |K_ij| of a skew part K. Where flow enters through a free boundary, a block of
    /// the symmetric part may be indefinite, and gets these added.
    DistributedVector skew_sums;
    unsigned int      max_block_size = 0;
  };
} // namespace dealvem::internal

#endif
