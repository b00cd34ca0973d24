#include "dofs/public_numbering.h"
#include "parallel/collective.h"
#include "parallel/index_sets.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// For the public @p indices of the local DoFs, of which the first @p n_owned are owned. It has
    /// no directory yet.
    std::shared_ptr<Renumbering>
    make_renumbering(const DoFIndex        n_dofs,
                     std::vector<DoFIndex> indices,
                     const unsigned int    n_owned)
    {
      auto result   = std::make_shared<Renumbering>();
      result->owned = with_indices(IndexSet(n_dofs), {indices.begin(), indices.begin() + n_owned});
      result->relevant = with_indices(result->owned, {indices.begin() + n_owned, indices.end()});
      result->places.resize(n_owned);
      std::vector<unsigned int> order(n_owned);
      std::iota(order.begin(), order.end(), 0);
      std::stable_sort(order.begin(), order.end(), [&](const unsigned int a, const unsigned int b) {
        return indices[a] < indices[b];
      });
      for (unsigned int place = 0; place < n_owned; ++place)
        result->places[order[place]] = place;
      result->indices = std::move(indices);
      return result;
    }
  } // namespace

  void
  make_native(const DoFStorage &dofs, const ArrayView<DoFIndex> &indices)
  {
    if (!dofs.renumbering)
      return;
    const MPI_Comm      comm = dofs.mesh->communicator;
    const std::uint64_t n = dofs.owned.size(), first = even_share(comm, n).first;
    require_on_all_ranks(
      comm,
      std::all_of(indices.begin(), indices.end(), [n](const DoFIndex index) { return index < n; }),
      "An index lies beyond the ",
      n,
      " DoFs. Make constraints and matrices anew after distribute_dofs().");
    const auto is_here = [&](const DoFIndex index) {
      return index - first < dofs.renumbering->directory.size();
    };
    std::map<unsigned int, std::vector<DoFIndex>> messages;
    for (const DoFIndex index : indices)
      if (!is_here(index))
        messages[even_owner(index, n, dofs.ranks.size())].push_back(index);
    messages = send_to_ranks(comm, messages);
    for (auto &message : messages)
      for (DoFIndex &index : message.second)
        index = dofs.renumbering->directory[index - first];
    messages = send_to_ranks(comm, messages);
    for (auto index = std::make_reverse_iterator(indices.end()); index.base() != indices.begin();
         ++index)
      if (is_here(*index))
        *index = dofs.renumbering->directory[*index - first];
      else
        {
          std::vector<DoFIndex> &answers = messages[even_owner(*index, n, dofs.ranks.size())];
          *index                         = answers.back();
          answers.pop_back();
        }
  }

  void
  set_public_indices(DoFStorage &dofs, const std::vector<DoFIndex> &indices)
  {
    const MPI_Comm      comm  = dofs.mesh->communicator;
    const std::uint64_t n     = dofs.owned.size();
    const auto          share = even_share(comm, n);
    std::map<unsigned int, std::vector<std::pair<DoFIndex, DoFIndex>>> messages;
    bool                                                               is_native = true;
    collectively(comm, [&] {
      for (DoFIndex i = 0; i < indices.size(); ++i)
        {
          require(indices[i] < n, "The new number ", indices[i], " lies beyond the ", n, " DoFs.");
          messages[even_owner(indices[i], n, dofs.ranks.size())].emplace_back(indices[i],
                                                                              dofs.own().first + i);
          is_native = is_native && indices[i] == dofs.own().first + i;
        }
    });
    messages = send_to_ranks(comm, messages);

    std::vector<DoFIndex> directory(share.second - share.first, numbers::invalid_dof_index);
    collectively(comm, [&] {
      for (const auto &message : messages)
        for (const auto &[index, native] : message.second)
          require(std::exchange(directory[index - share.first], native) ==
                    numbers::invalid_dof_index,
                  "The new number ",
                  index,
                  " is given to two DoFs.");
    });

    DistributedVector ghosted(dofs.partitioner);
    std::copy(indices.begin(), indices.end(), ghosted.begin());
    ghosted.update_ghost_values();
    const auto next = make_renumbering(
      n, {ghosted.begin(), ghosted.begin() + dofs.relevant.n_elements()}, indices.size());
    next->directory  = std::move(directory);
    dofs.renumbering = on_any_rank(comm, !is_native) ? next : nullptr;
    ++dofs.revision;
  }
} // namespace dealvem::internal
