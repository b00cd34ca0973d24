#ifndef dealvem_grid_formats_decks_abaqus_cards_h
#define dealvem_grid_formats_decks_abaqus_cards_h

#include "grid/formats/decks/deck.h"
#include "grid/formats/decks/deck_files.h"

namespace dealvem::internal
{
  /// A keyword line of an Abaqus file, and the data lines that follow it.
  struct AbaqusCard
  {
    /// What stands between the commas, without a last one that is empty.
    static std::vector<std::string_view>
    fields(const DeckLine &row);

    /// Names may be quoted, and their case does not count.
    static std::string
    key(std::string_view name);

    /// As in deal.II, the number at the end of "SS3", "EB3" or "Material-3" is the id. 0 if none.
    static unsigned int
    number_at_end(std::string_view name);

    /// Empty if the parameter is not given.
    std::string
    parameter(const char *lower_case_name) const
    {
      const auto found = parameters.find(lower_case_name);
      return found != parameters.end() ? found->second : "";
    }

    bool
    has(const char *lower_case_name) const
    {
      return parameters.count(lower_case_name) > 0;
    }

    /// In lower case, without blanks.
    std::string                        keyword;
    DeckLine                           heading;
    std::map<std::string, std::string> parameters = {};
    std::vector<DeckLine>              rows       = {};
  };

  /// The cards, with the lines from *INCLUDE and INPUT= in their places.
  std::vector<AbaqusCard>
  read_abaqus_cards(DeckFiles &files);

  /// What the name of an element type tells.
  struct AbaqusElementType
  {
    /// Beside solids, a type that is not known is unused. Otherwise it is taken for a polygon.
    enum class Company
    {
      solids,
      no_solids
    };

    AbaqusElementType(const AbaqusCard &card, Company company);

    /// 0 for elements that are not used.
    unsigned int dimension = 0;
    /// Of solids alone.
    unsigned int n_corners = 0;
    unsigned int min_nodes = 0, max_nodes = 0;
  };
} // namespace dealvem::internal

#endif
