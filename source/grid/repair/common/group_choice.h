#ifndef dealvem_grid_repair_common_group_choice_h
#define dealvem_grid_repair_common_group_choice_h

#include "grid/id_names.h"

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

    /// Those of the @p ids that are preferred.
    std::vector<unsigned int>
    preferred_among(std::vector<unsigned int> ids) const;

    /// Warn of each group that lost objects, unless it lost them to a preferred one and is not
    /// itself.
    void
    add_warnings(const std::string &noun, std::vector<std::string> &warnings) const;

    /// The groups that lost any object.
    std::vector<unsigned int>
    losers() const;

  private:
    std::size_t
    rank(unsigned int id) const;

    const std::map<std::string, unsigned int> &names;
    std::vector<unsigned int>                  preferred_ids;
    /// By winner and loser.
    std::map<std::pair<unsigned int, unsigned int>, std::size_t> losses;
  };

  /// Gives each set of groups an id of its own.
  class GroupCombiner
  {
  public:
    /// New ids go into @p combined, and are none of the @p used or @p named ones.
    GroupCombiner(std::set<unsigned int>                             used,
                  const std::map<std::string, unsigned int>         &named,
                  std::map<unsigned int, std::vector<unsigned int>> &combined);

    /// One group keeps its id.
    unsigned int
    combine(const std::vector<unsigned int> &ids);

  private:
    std::set<unsigned int>                             taken;
    std::map<unsigned int, std::vector<unsigned int>> &combined;
    std::map<std::vector<unsigned int>, unsigned int>  known;
  };
} // namespace dealvem::internal

#endif
