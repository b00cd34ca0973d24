#ifndef dealvem_multigrid_block_smoother_h
#define dealvem_multigrid_block_smoother_h

#include <dealvem/multigrid/precondition_pmg.h>

#include "lac/sparse_factor.h"
#include "multigrid/hard_cells.h"

namespace dealvem::internal
{
  /**
   * Block Jacobi with a block for each vertex, edge and polyhedron's face, and one for all DoFs of
   * elongated cells. On such a cell the consistency term outweighs the stabilisation by the aspect
   * ratio, and leaves low-energy modes that are neither local nor of degree 1. No small patch
   * removes them.
   */
  class BlockSmoother
  {
  public:
    BlockSmoother(const SkeletonSystem &system,
                  const PMGOptions     &options,
                  Factorization         in_the_plane = Factorization::always);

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

    /// The most DoFs in one of the small blocks.
    unsigned int
    largest_block() const
    {
      return max_block_size;
    }

    bool
    has_elongated_cells() const
    {
      return n_hard_dofs > 0 || stretch >= 100;
    }

    /// The largest diagonal entry. What is stored in single precision is relative to it.
    double unit = 1;

    /// The square root of each owned diagonal entry, over #unit.
    std::vector<float> scales;

    /// The size of the large block, on all ranks together.
    DoFIndex n_hard_dofs = 0;

    /// Of the cells outside that block: see HardCells.
    double stretch = 1;

    /// Whether the budget has left cells with a hard coefficient out of it.
    bool has_unsolved_coefficients = false;

  private:
    /// Consecutive blocks of one size.
    struct Run
    {
      unsigned int first, size, n_blocks;
      std::size_t  first_entry;
    };

    void
    lay_out_blocks();
    void
    find_hard_dofs(const HardCells &cells);
    void
    factorize_within_budget();
    void
    note_unsolved_cells(const HardCells &cells);
    void
    apply_blocks(double *x, double weight, const double *b, const double *product) const;

    const SkeletonSystem &system;
    std::vector<Run>      runs;
    LargeArray<float>     inverses;
    /// Until finish(): the place of each local index in its block.
    LargeArray<std::uint16_t> place;
    /// Likewise: entry i of diagonals[k] is the matrix entry (i, i - k).
    std::vector<DistributedVector> diagonals;
    /// Likewise Σ_j |K_ij| of a skew part K. Where flow enters through a free boundary, a block of
    /// the symmetric part may be indefinite, and gets these added.
    DistributedVector skew_sums;
    unsigned int      max_block_size = 0;

    double                        max_factor_entries = 0;
    std::vector<std::uint8_t>     is_hard;
    std::vector<DoFIndex>         hard_rows;
    std::unique_ptr<SparseFactor> hard_solver;
  };

  /// Up to this many unknowns, rank 0 factorises for all, so the count of ranks changes nothing.
  constexpr DoFIndex max_gathered_unknowns = 300000;
} // namespace dealvem::internal

#endif
