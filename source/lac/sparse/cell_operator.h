#ifndef dealvem_lac_sparse_cell_operator_h
#define dealvem_lac_sparse_cell_operator_h

#include "lac/sparse/cell_matrices.h"
#include "lac/sparse/distributed_matrix.h"

namespace dealvem::internal
{
  /// A distributed matrix S as a sum of cell matrices, whose lists hold the local indices of the
  /// #partitioner.
  class CellOperator
  {
  public:
    /// The same as vmult() for the symmetric part of S.
    void
    vmult_symmetric_part(DistributedVector       &dst,
                         const DistributedVector &src,
                         const Digits             digits) const
    {
      multiply(dst, src, digits, 0);
    }

    /// And for the rest.
    void
    vmult_skew_part(DistributedVector       &dst,
                    const DistributedVector &src,
                    Orientation              orientation) const;

    /// dst = S src. Rows and columns of constrained DoFs are zero.
    void
    vmult(DistributedVector       &dst,
          const DistributedVector &src,
          const Orientation        orientation = Orientation::plain,
          const Digits             digits      = Digits::all) const
    {
      multiply(dst, src, digits, orientation == Orientation::plain ? 1 : -1);
    }

    /// The owned diagonal entries, with 0 for a constrained DoF.
    std::vector<double>
    diagonal() const;

    /// As few as a smoother can do with. The @p scales are in proportion to the roots of the
    /// diagonal, and zero for constrained DoFs. Collective.
    Digits
    digits_for_smoothing(const std::vector<float> &scales, bool needs_all_digits) const;

    unsigned int
    n_owned() const
    {
      return partitioner->locally_owned_size();
    }

    unsigned int
    n_local() const
    {
      return n_owned() + partitioner->n_ghost_indices();
    }

    std::shared_ptr<const Partitioner> partitioner;

    /// On all ranks.
    bool is_symmetric = true;

    CellMatrices cells;
    /// Entries of an assembled matrix that fit into no owned cell, as along the rim of a rank.
    CellMatrices rest;

  private:
    void
    multiply(DistributedVector       &dst,
             const DistributedVector &src,
             Digits                   digits,
             double                   skew_factor) const;
  };
} // namespace dealvem::internal

#endif
