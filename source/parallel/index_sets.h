#ifndef dealvem_parallel_index_sets_h
#define dealvem_parallel_index_sets_h

#include <deal.II/base/index_set.h>

#include <algorithm>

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
} // namespace dealvem::internal

#endif
