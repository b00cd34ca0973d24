#ifndef dealvem_multigrid_trace_transfer_h
#define dealvem_multigrid_trace_transfer_h

#include "lac/sparse_assembly.h"

namespace dealvem::internal
{
  /// Between the skeleton and degree 1: a DoF interpolates the vertices of its entity, which are
  /// its parents.
  class TraceTransfer
  {
  public:
    explicit TraceTransfer(const SkeletonSystem &system);

    /// Needed once before restrict_and_add(). It has one thread, so it is run beside other work.
    void
    prepare_restriction();

    void
    prolongate_and_add(DistributedVector &fine, const DistributedVector &coarse) const;
    void
    restrict_and_add(DistributedVector &coarse, const DistributedVector &fine) const;

    /// Add PᵀSP for one cell matrix S to @p blocks.
    void
    add_galerkin_block(const unsigned int *list, const Dense &matrix, DenseBlocks &blocks) const;

    std::shared_ptr<const Partitioner> coarse_partitioner;

  private:
    /// A parent or a child. A missing parent has the weight zero.
    struct Relative
    {
      unsigned int index;
      float        weight;
    };

    /// Give each local DoF room for its parents.
    void
    count_parents(const SkeletonSystem &system);

    /// Set the weights of the owned DoFs' parents, and their coarse numbers in @p global.
    void
    find_parents(const SkeletonSystem  &system,
                 const PrefixNumbering &numbering,
                 LargeArray<DoFIndex>  &global);

    void
    fetch_ghost_parents(const SkeletonSystem &system, LargeArray<DoFIndex> &global);

    /// Call `visit(i, k)` for each parent, `parents[k]`, of the first @p n local DoFs.
    template <typename Visitor>
    void
    for_each_parent(unsigned int n, const Visitor &visit) const;

    /// Owned and ghost.
    unsigned int
    n_coarse() const
    {
      return coarse_partitioner->locally_owned_size() + coarse_partitioner->n_ghost_indices();
    }

    unsigned int              n_fine, max_parents = 0;
    std::vector<unsigned int> parent_starts, child_starts;
    LargeArray<Relative>      parents, children;
  };
} // namespace dealvem::internal

#endif
