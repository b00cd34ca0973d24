#ifndef dealvem_multigrid_trace_transfer_h
#define dealvem_multigrid_trace_transfer_h

#include "lac/skeleton_system.h"

namespace dealvem::internal
{
  /// Between the skeleton and degree 1: a DoF interpolates the vertices of its entity, which are
  /// its parents.
  class TraceTransfer
  {
  public:
    explicit TraceTransfer(const SkeletonSystem &system);

    void
    prolongate_and_add(DistributedVector &fine, const DistributedVector &coarse) const;
    void
    restrict_and_add(DistributedVector &coarse, const DistributedVector &fine) const;

    /// Give each of the @p coarse cells the parents of the @p fine one's DoFs.
    void
    lay_out(const CellMatrices &fine, CellMatrices &coarse) const;

    /// Store PᵀSP for the @p matrix S of a @p cell with this @p list.
    void
    store_galerkin_block(unsigned int        cell,
                         const unsigned int *list,
                         const Dense        &matrix,
                         bool                is_symmetric,
                         CellMatrices       &coarse) const;

    std::shared_ptr<const Partitioner> coarse_partitioner;

  private:
    /// A missing one has the weight zero.
    struct Parent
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
                 const RangeNumbering  &numbering,
                 LargeVector<DoFIndex> &global);

    void
    fetch_ghost_parents(const SkeletonSystem &system, LargeVector<DoFIndex> &global);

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
    ColumnSweep               sweep;
    std::vector<unsigned int> parent_starts;
    LargeVector<Parent>       parents;
  };
} // namespace dealvem::internal

#endif
