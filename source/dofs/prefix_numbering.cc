#include "dofs/prefix_numbering.h"
#include "parallel/index_sets.h"

namespace dealvem::internal
{
  using namespace dealii;

  PrefixNumbering::PrefixNumbering(const DoFStorage &dofs, DoFIndex RankDoFs::*count)
    : comm(dofs.mesh->communicator)
    , rank(dofs.mesh->rank)
    , starts{0}
  {
    for (const RankDoFs &of_rank : dofs.ranks)
      {
        first_dofs.push_back(of_rank.first);
        starts.push_back(starts.back() + of_rank.*count);
      }
  }

  DoFIndex
  PrefixNumbering::operator()(const DoFIndex dof) const
  {
    const std::size_t owner =
      std::upper_bound(first_dofs.begin(), first_dofs.end(), dof) - first_dofs.begin() - 1;
    const DoFIndex number = starts[owner] + (dof - first_dofs[owner]);
    return number < starts[owner + 1] ? number : numbers::invalid_dof_index;
  }

  std::shared_ptr<const Partitioner>
  PrefixNumbering::make_partitioner(const std::vector<DoFIndex> &needed) const
  {
    IndexSet owned(starts.back());
    owned.add_range(starts[rank], starts[rank + 1]);
    std::vector<DoFIndex> ghosts;
    std::copy_if(needed.begin(), needed.end(), std::back_inserter(ghosts), [&](const DoFIndex i) {
      return i < starts[rank] || (i >= starts[rank + 1] && i < starts.back());
    });
    return partitioner_with(owned, std::move(ghosts), comm);
  }

} // namespace dealvem::internal
