#include "grid/formats/decks/abaqus_cards.h"

namespace dealvem::internal
{
  namespace
  {
    class AbaqusCardReader
    {
    public:
      explicit AbaqusCardReader(DeckFiles &files)
        : files(files)
      {}

      std::vector<AbaqusCard>
      read()
      {
        files.read(visit);
        close_heading();
        return std::move(cards);
      }

    private:
      void
      add_line(DeckLine line)
      {
        line.text = trimmed(line.text);
        if (starts_with(line.text, "**"))
          return;
        if (heading && line.text[0] != '*' && continues_heading(line))
          return add_parameters(line);
        close_heading();
        if (line.text[0] == '*')
          {
            heading = AbaqusCard{"", line};
            add_parameters(line);
          }
        else if (cards.empty())
          line.fail("expected a keyword such as *NODE, found ", Tokenizer::quoted(line.text), '.');
        else
          cards.back().rows.push_back(line);
      }

      /// Many files end a keyword line with a comma although data follow.
      bool
      continues_heading(const DeckLine &line) const
      {
        const std::string first = AbaqusCard::key(line.text.substr(0, line.text.find(',')));
        return ends_with_comma && (line.text.find('=') != std::string_view::npos ||
                                   first == "generate" || first == "internal");
      }

      void
      add_parameters(const DeckLine &line)
      {
        for (const std::string_view field : AbaqusCard::fields(line))
          {
            const std::size_t equals = std::min(field.find('='), field.size());
            std::string       key    = to_lower(field.substr(0, equals)),
                        value(trimmed(field.substr(std::min(equals + 1, field.size()))));
            key.erase(std::remove_if(
                        key.begin(), key.end(), [](const char c) { return c == ' ' || c == '\t'; }),
                      key.end());
            value.erase(std::remove(value.begin(), value.end(), '"'), value.end());
            if (starts_with(key, "*"))
              heading->keyword = key.substr(1);
            else
              heading->parameters[key] = value;
          }
        ends_with_comma = line.text.back() == ',';
      }

      /// An included file may go on with the data lines of the card before it.
      void
      close_heading()
      {
        if (!heading)
          return;
        const AbaqusCard card = *std::exchange(heading, std::nullopt);
        if (card.keyword != "include")
          cards.push_back(card);
        static const std::set<std::string> mesh_cards = {
          "node", "element", "nset", "elset", "surface"};
        if (card.keyword == "include" || (card.has("input") && mesh_cards.count(card.keyword) > 0))
          {
            if (card.parameter("input").empty())
              card.heading.fail("the name of a file is missing behind INPUT=.");
            files.include(card.parameter("input"), card.heading, visit);
            close_heading();
          }
      }

      DeckFiles                &files;
      std::vector<AbaqusCard>   cards;
      std::optional<AbaqusCard> heading;
      bool                      ends_with_comma = false;
      const DeckFiles::Visit    visit           = [this](const DeckLine &line) {
        add_line(line);
        // An inclusion is made while its own file is open, so that the nesting is counted.
        if (heading && heading->has("input") && (!ends_with_comma || heading->keyword == "include"))
          close_heading();
        return true;
      };
    };
  } // namespace

  std::vector<std::string_view>
  AbaqusCard::fields(const DeckLine &row)
  {
    std::vector<std::string_view> result;
    result.reserve(10);
    std::size_t start     = 0;
    bool        is_quoted = false;
    for (std::size_t i = 0; i < row.text.size(); ++i)
      if (row.text[i] == '"')
        is_quoted = !is_quoted;
      else if (row.text[i] == ',' && !is_quoted)
        {
          result.push_back(trimmed(row.text.substr(start, i - start)));
          start = i + 1;
        }
    result.push_back(trimmed(row.text.substr(start)));
    while (!result.empty() && result.back().empty())
      result.pop_back();
    return result;
  }

  std::string
  AbaqusCard::key(const std::string_view name)
  {
    std::string result = to_lower(trimmed(name));
    result.erase(std::remove(result.begin(), result.end(), '"'), result.end());
    return result;
  }

  unsigned int
  AbaqusCard::number_at_end(const std::string_view name)
  {
    const std::string digits(name.substr(name.find_last_not_of("0123456789") + 1));
    return digits.empty() || digits.size() > 9 ? 0 : std::stoul(digits);
  }

  std::vector<AbaqusCard>
  read_abaqus_cards(DeckFiles &files)
  {
    return AbaqusCardReader(files).read();
  }

  AbaqusElementType::AbaqusElementType(const AbaqusCard &card, const Company company)
  {
    const std::string type   = to_lower(card.parameter("type"));
    const auto        is_any = [&](const std::initializer_list<const char *> starts) {
      return std::any_of(
        starts.begin(), starts.end(), [&](const char *start) { return starts_with(type, start); });
    };
    // The last number in the name counts the nodes, as in C3D20R.
    const unsigned int number =
      AbaqusCard::number_at_end(type.substr(0, type.find_last_of("0123456789") + 1));
    const bool is_gasket = is_any({"gk3d"});
    if (is_gasket && (number < 6 || type.find('l') != std::string::npos))
      return;
    if (is_gasket || is_any({"c3d",
                             "dc3d",
                             "dcc3d",
                             "ac3d",
                             "ec3d",
                             "emc3d",
                             "fc3d",
                             "q3d",
                             "qec3d",
                             "coh3d",
                             "cod3d",
                             "sc",
                             "css",
                             "ccl",
                             "f3d6",
                             "f3d8"}))
      {
        static const std::map<unsigned int, unsigned int> corners = {{4, 4},
                                                                     {10, 4},
                                                                     {5, 5},
                                                                     {13, 5},
                                                                     {14, 5},
                                                                     {6, 6},
                                                                     {12, 6},
                                                                     {15, 6},
                                                                     {18, 6},
                                                                     {8, 8},
                                                                     {20, 8},
                                                                     {27, 8}};
        if (corners.count(number) == 0 || is_any({"ccl"}))
          card.heading.fail("solids of the type ", Tokenizer::quoted(type), " cannot be read.");
        dimension = 3;
        n_corners = is_gasket && number == 18 ? 8 : corners.at(number);
        min_nodes = number == 27 ? 21 : number;
        // Cohesive elements with a pore pressure have a third layer of nodes.
        max_nodes = is_any({"co"}) ? number * 3 / 2 : is_any({"c3d15v"}) ? 18 : number;
      }
    else if (is_any({"t2d", "t3d", "b2", "b3", "pipe", "r2d", "rb", "rax", "dc1d", "sax", "max"}))
      dimension = company == Company::solids ? 0 : 1;
    else if (company == Company::solids ? is_any({"cp",
                                                  "cax",
                                                  "cgax",
                                                  "s3",
                                                  "s4",
                                                  "s6",
                                                  "s8",
                                                  "s9",
                                                  "stri",
                                                  "m3d",
                                                  "r3d",
                                                  "sfm3d",
                                                  "ds",
                                                  "dc2d",
                                                  "dcax",
                                                  "ac2d"}) :
                                          type != "d" && !is_any({"mass",
                                                                  "spring",
                                                                  "dashpot",
                                                                  "conn",
                                                                  "rotary",
                                                                  "gap",
                                                                  "heatcap",
                                                                  "coh",
                                                                  "dcoup",
                                                                  "pc3d",
                                                                  "cin3d"}))
      {
        dimension = 2;
        // Only these may go on in a second line. Other numbers, as in S4R5, are not the nodes'.
        max_nodes = number == 6 || number == 8 || number == 9 ? number : 0;
      }
  }
} // namespace dealvem::internal
