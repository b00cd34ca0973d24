#ifndef dealvem_lac_sparse_assembly_h
#define dealvem_lac_sparse_assembly_h

#include "lac/distributed_matrix.h"
#include "lac/skeleton_system.h"

namespace dealvem::internal
{
  /// Small square matrices, whose indices are local ones of some partitioner.
  struct DenseBlocks
  {
    void
    add(const std::vector<unsigned int> &block_indices, const Dense &matrix);

    IndexLists          lists;
    std::vector<double> values;
  };

  /// Fills a set of blocks from a cell's list and its full matrix. Called from several threads.
  using BlockMaker =
    std::function<void(const unsigned int *list, const Dense &matrix, DenseBlocks &blocks)>;

  /// Run @p make_block on each matrix of @p system. The result does not depend on the threads.
  std::vector<DenseBlocks>
  make_blocks(const SkeletonSystem &system, const BlockMaker &make_block);

  /// The sum of the blocks of all ranks. A row that none of them has gets a 1 on the diagonal.
  DistributedMatrix
  sum_blocks(std::vector<DenseBlocks> blocks, const Partitioner &layout);

  /// The rows and columns of the Schur complement that are @p selected, or all.
  DistributedMatrix
  skeleton_matrix(const SkeletonSystem            &system,
                  const std::vector<std::uint8_t> *selected = nullptr);

} // namespace dealvem::internal

#endif
