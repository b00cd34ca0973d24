#ifndef dealvem_multigrid_factorized_block_h
#define dealvem_multigrid_factorized_block_h

#include "lac/skeleton_system.h"
#include "lac/sparse/sparse_factor.h"

namespace dealvem::internal
{
  /// The smoother's one large block. If it is too large for rank 0, each rank takes its own part
  /// with its ghost unknowns.
  class FactorizedBlock
  {
  public:
    /// For the unknowns with nonzero @p marks, which has its ghost entries. No factor is made if it
    /// would have more than @p max_entries. Collective.
    FactorizedBlock(const SkeletonSystem    &system,
                    const DistributedVector &marks,
                    double                   max_entries);

    /// For each local index.
    std::vector<std::uint8_t>   contains;
    std::optional<SparseFactor> factor;
  };
} // namespace dealvem::internal

#endif
