#ifndef dealvem_grid_formats_decks_abaqus_cards_h
#define dealvem_grid_formats_decks_abaqus_cards_h

#include <map>

#include "io/tokenizer.h"

namespace dealvem::internal
{
  /// A keyword line of an Abaqus file, and the data lines that follow it.
  struct AbaqusCard
  {
    struct Row
    {
      std::string_view text;
      unsigned int     line;

      /// What stands between the commas, without a last one that is empty.
      std::vector<std::string_view>
      fields() const
      {
        std::vector<std::string_view> result;
        for (std::string_view rest = text; !trimmed(rest).empty();
             rest.remove_prefix(std::min(rest.find(','), rest.size() - 1) + 1))
          result.push_back(trimmed(rest.substr(0, rest.find(','))));
        return result;
      }

      /// For parsing a field, and for messages with the right line.
      Tokenizer
      place() const
      {
        Tokenizer in(text, "");
        in.set_line(line);
        return in;
      }
    };

    /// Empty if the parameter is not given.
    std::string
    parameter(const char *lower_case_name) const
    {
      const auto found = parameters.find(lower_case_name);
      return found != parameters.end() ? found->second : "";
    }

    /// In lower case, without blanks.
    std::string                        keyword;
    Row                                heading;
    std::map<std::string, std::string> parameters = {};
    std::vector<Row>                   rows       = {};
  };

  inline std::vector<AbaqusCard>
  read_abaqus_cards(const std::string_view text)
  {
    std::vector<AbaqusCard> cards;
    bool                    heading_goes_on = false;
    for (Tokenizer in(text, ""); !in.at_end();)
      {
        const unsigned int    line = in.line();
        const AbaqusCard::Row row  = {in.rest_of_line(), line};
        if (starts_with(row.text, "**"))
          continue;
        if (row.text[0] != '*' && cards.empty())
          row.place().fail(
            "expected a keyword such as *NODE, found ", Tokenizer::quoted(row.text), '.');
        if (row.text[0] != '*' &&
            !(heading_goes_on && row.text.find('=') != std::string_view::npos))
          {
            cards.back().rows.push_back(row);
            heading_goes_on = false;
            continue;
          }
        for (const std::string_view field : row.fields())
          {
            const std::size_t equals = std::min(field.find('='), field.size());
            std::string       key    = to_lower(field.substr(0, equals)),
                        value(trimmed(field.substr(std::min(equals + 1, field.size()))));
            key.erase(std::remove_if(
                        key.begin(), key.end(), [](const char c) { return c == ' ' || c == '\t'; }),
                      key.end());
            value.erase(std::remove(value.begin(), value.end(), '"'), value.end());
            if (starts_with(key, "*"))
              cards.push_back({key.substr(1), row});
            else
              cards.back().parameters[key] = value;
          }
        heading_goes_on = row.text.back() == ',';
      }
    return cards;
  }
} // namespace dealvem::internal

#endif
