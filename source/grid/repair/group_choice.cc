#include <charconv>

#include "base/errors.h"
#include "grid/repair/group_choice.h"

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
                                  label(pair.first),
                                  " and ",
                                  label(pair.second),
                                  " share ",
                                  counted(count, noun),
                                  ". Each ",
                                  noun,
                                  " has one id, so the group ",
                                  label(pair.second),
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

  std::string
  GroupChoice::label(const unsigned int id) const
  {
    for (const auto &[name, number] : names)
      if (number == id)
        return concat(id, " ('", name, "')");
    return concat(id);
  }
} // namespace dealvem::internal
