#ifndef dealvem_multigrid_trace_transfer_h
#define dealvem_multigrid_trace_transfer_h

#include "lac/sparse_assembly.h"

namespace dealvem::internal
{
  /// Between the skeleton and degree 1: an edge DoF interpolates the two ends of its edge.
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
    /// A missing parent has the weight zero.
    struct Parents
    {
      std::array<unsigned int, 2> indices;
      std::array<float, 2>        weights;
    };

    struct Child
    {
      unsigned int index;
      float        weight;
    };

    /// Call `visit(i, end)` for each parent of the first @p n local DoFs.
    template <typename Visitor>
    void
    for_each_parent(unsigned int n, const Visitor &visit) const;

    /// Owned and ghost.
    unsigned int
    n_coarse() const
    {
      return coarse_partitioner->locally_owned_size() + coarse_partitioner->n_ghost_indices();
    }

    unsigned int              n_fine;
    LargeArray<Parents>       parents;
    std::vector<unsigned int> child_starts;
    LargeArray<Child>         children;
  };
} // namespace dealvem::internal

#endif
