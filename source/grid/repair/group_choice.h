#ifndef dealvem_grid_repair_group_choice_h
#define dealvem_grid_repair_group_choice_h

#include <map>
#include <string>
#include <vector>

namespace dealvem::internal
{
  /// Gives one id to an object that is in several groups, and keeps account of the others.
  class GroupChoice
  {
  public:
    /// @p preferred has names or numbers.
    GroupChoice(const std::map<std::string, unsigned int> &names,
                const std::vector<std::string>            &preferred);

    /// The first of the preferred ids that is among @p ids, and else the first of these.
    unsigned int
    choose(const std::vector<unsigned int> &ids);

    /// Warn of each group that lost objects, unless it lost them to a preferred one and is not
    /// itself.
    void
    add_warnings(const std::string &noun, std::vector<std::string> &warnings) const;

    /// The groups that lost any object.
    std::vector<unsigned int>
    losers() const;

    /// "7", or "7 ('inlet')".
    std::string
    label(unsigned int id) const;

  private:
    std::size_t
    rank(unsigned int id) const;

    const std::map<std::string, unsigned int> &names;
    std::vector<unsigned int>                  preferred_ids;
    /// By winner and loser.
    std::map<std::pair<unsigned int, unsigned int>, std::size_t> losses;
  };
} // namespace dealvem::internal

#endif
