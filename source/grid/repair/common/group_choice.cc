#include <charconv>

#include "base/errors.h"
#include "grid/repair/common/group_choice.h"

namespace dealvem::internal
{
  GroupChoice::GroupChoice(const std::map<std::string, unsigned int> &names,
                           const std::vector<std::string>            &preferred)
    : names(names)
  {
    for (const std::string &word : preferred)
      if (unsigned int id = 0;
          !word.empty() && std::from_chars(word.data(), word.data() + word.size(), id).ptr ==
                             word.data() + word.size())
        preferred_ids.push_back(id);
      else if (names.count(word) > 0)
        preferred_ids.push_back(names.at(word));
  }

  std::size_t
  GroupChoice::rank(const unsigned int id) const
  {
    return std::find(preferred_ids.begin(), preferred_ids.end(), id) - preferred_ids.begin();
  }

  unsigned int
  GroupChoice::choose(const std::vector<unsigned int> &ids)
  {
    const unsigned int winner =
      *std::min_element(ids.begin(), ids.end(), [&](const unsigned int a, const unsigned int b) {
        return rank(a) < rank(b);
      });
    for (auto id = ids.begin(); id != ids.end(); ++id)
      if (*id != winner && std::find(ids.begin(), id, *id) == id)
        ++losses[{winner, *id}];
    return winner;
  }

  void
  GroupChoice::add_warnings(const std::string &noun, std::vector<std::string> &warnings) const
  {
    constexpr std::size_t max_listed = 10;
    std::size_t           n_listed   = 0;
    for (const auto &[pair, count] : losses)
      if ((rank(pair.first) == preferred_ids.size() || rank(pair.second) < preferred_ids.size()) &&
          ++n_listed <= max_listed)
        warnings.push_back(concat("The groups ",
                                  label_of(names, pair.first),
                                  " and ",
                                  label_of(names, pair.second),
                                  " share ",
                                  counted(count, noun),
                                  ". Each ",
                                  noun,
                                  " has one id, so the group ",
                                  label_of(names, pair.second),
                                  " is not used there."));
    if (n_listed > max_listed)
      warnings.push_back(concat("In all, ", n_listed, " pairs of groups share ", noun, "s."));
  }

  std::vector<unsigned int>
  GroupChoice::losers() const
  {
    std::vector<unsigned int> ids;
    for (const auto &entry : losses)
      ids.push_back(entry.first.second);
    return ids;
  }

  std::vector<unsigned int>
  GroupChoice::preferred_among(std::vector<unsigned int> ids) const
  {
    ids.erase(
      std::remove_if(ids.begin(),
                     ids.end(),
                     [this](const unsigned int id) { return rank(id) == preferred_ids.size(); }),
      ids.end());
    return ids;
  }

  GroupCombiner::GroupCombiner(std::set<unsigned int>                             used,
                               const std::map<std::string, unsigned int>         &named,
                               std::map<unsigned int, std::vector<unsigned int>> &combined)
    : taken(std::move(used))
    , combined(combined)
  {
    for (const auto &entry : named)
      taken.insert(entry.second);
    for (const auto &[id, groups] : combined)
      {
        taken.insert(id);
        taken.insert(groups.begin(), groups.end());
      }
  }

  unsigned int
  GroupCombiner::combine(const std::vector<unsigned int> &ids)
  {
    std::vector<unsigned int> groups;
    for (const unsigned int id : ids)
      if (std::find(groups.begin(), groups.end(), id) == groups.end())
        groups.push_back(id);
    if (groups.size() == 1)
      return groups[0];
    const auto [entry, is_new] = known.emplace(groups, 0);
    if (is_new)
      combined[entry->second = take_free_id(taken)] = groups;
    return entry->second;
  }
} // namespace dealvem::internal
