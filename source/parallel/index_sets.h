#ifndef dealvem_parallel_index_sets_h
#define dealvem_parallel_index_sets_h

#include <algorithm>

#include "parallel/distributed_vector.h"

namespace dealvem::internal
{
  /// @p set and the @p indices, which may be unsorted and repeat.
  inline dealii::IndexSet
  with_indices(dealii::IndexSet set, std::vector<dealii::types::global_dof_index> indices)
  {
    std::sort(indices.begin(), indices.end());
    indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
    dealii::IndexSet added(set.size());
    added.add_indices(indices.begin(), indices.end());
    set.add_indices(added);
    set.compress();
    return set;
  }

  /// The @p needed indices that are not @p owned become ghosts. Collective.
  inline std::shared_ptr<const Partitioner>
  partitioner_with(const dealii::IndexSet                      &owned,
                   std::vector<dealii::types::global_dof_index> needed,
                   const MPI_Comm                               comm)
  {
    // On several ranks, deal.II's search for the ghosts' owners divides by the size.
    if (owned.size() == 0)
      return std::make_shared<Partitioner>(owned, comm);
    return std::make_shared<Partitioner>(owned, with_indices(owned, std::move(needed)), comm);
  }
} // namespace dealvem::internal

#endif
