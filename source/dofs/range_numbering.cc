#include "dofs/range_numbering.h"
#include "parallel/index_sets.h"

namespace dealvem::internal
{
  using namespace dealii;

  DoFIndex
  RangeNumbering::operator()(const DoFIndex dof) const
  {
    const auto next = std::upper_bound(first_dofs.begin(), first_dofs.end(), dof);
    if (next == first_dofs.begin())
      return numbers::invalid_dof_index;
    const std::size_t owner  = next - first_dofs.begin() - 1;
    const DoFIndex    number = starts[owner] + (dof - first_dofs[owner]);
    return number < starts[owner + 1] ? number : numbers::invalid_dof_index;
  }

  DoFIndex
  RangeNumbering::dof_of(const DoFIndex number) const
  {
    const std::size_t owner =
      std::upper_bound(starts.begin(), starts.end(), number) - starts.begin() - 1;
    return first_dofs[owner] + (number - starts[owner]);
  }

  std::shared_ptr<const Partitioner>
  RangeNumbering::make_partitioner(const std::vector<DoFIndex> &needed) const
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
