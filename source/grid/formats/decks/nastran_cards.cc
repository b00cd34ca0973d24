#include "grid/formats/decks/nastran_cards.h"

namespace dealvem::internal
{
  namespace
  {
    constexpr std::size_t nastran_field_width = 8, nastran_data_end = 72;

    /// The letters and digits that a line starts with, in lower case.
    std::string
    first_nastran_word(const std::string_view line)
    {
      const std::string_view text = trimmed(line);
      return to_lower(text.substr(0, text.substr(0, 16).find_first_of(" \t,*$'\"")).substr(0, 16));
    }

    /// Cut off the next field of fixed columns. A tab moves to the next multiple of eight.
    std::string_view
    take_nastran_field(std::string_view &rest, const std::size_t width)
    {
      std::size_t size = 0;
      for (std::size_t column = 0; column < width && size < rest.size(); ++size)
        column += rest[size] == '\t' ? nastran_field_width - column % nastran_field_width : 1;
      const std::string_view field = trimmed(rest.substr(0, size));
      rest.remove_prefix(size);
      return field;
    }

    /// Put the data fields of a line into @p fields, and return its first field.
    std::string_view
    split_nastran_line(std::string_view rest, std::vector<std::string_view> &fields)
    {
      rest               = rest.substr(0, rest.find('$'));
      const bool is_free = rest.substr(0, nastran_data_end).find(',') != std::string_view::npos;
      const auto take    = [&](const std::size_t width) {
        if (!is_free)
          return take_nastran_field(rest, width);
        const std::string_view field = rest.substr(0, rest.find(','));
        rest.remove_prefix(std::min(field.size() + 1, rest.size()));
        return trimmed(field);
      };
      const std::string_view head       = take(nastran_field_width);
      const std::size_t      n_per_line = head.find('*') != std::string_view::npos ? 4 : 8;
      fields.clear();
      while (is_free ? !rest.empty() : fields.size() < n_per_line)
        fields.push_back(take(64 / n_per_line));
      if (!is_free)
        return head;

      // A free line may end with the mark of a continuation, or go on with further data.
      while (!fields.empty() && fields.back().empty())
        fields.pop_back();
      if (!fields.empty())
        if (const std::string_view last = fields.back();
            fields.size() == n_per_line + 1 ?
              std::string_view("0123456789-").find(last[0]) == std::string_view::npos &&
                last.find('.') == std::string_view::npos :
              (last[0] == '+' || last[0] == '*') && last.find_first_of("0123456789.") != 1)
          fields.pop_back();
      fields.resize(std::max<std::size_t>(1, (fields.size() + n_per_line - 1) / n_per_line) *
                    n_per_line);
      return head;
    }
  } // namespace

  double
  NastranCard::real(const std::size_t k, const char *what) const
  {
    const std::string_view text = field(k);
    if (text.empty())
      return 0;
    const std::size_t sign = text.find_last_of("+-");
    if (sign == std::string_view::npos || sign == 0 || text[sign - 1] > '9' || text[sign - 1] < '.')
      return line.real(text, what);
    return line.real(std::string(text).insert(sign, "e"), what);
  }

  NastranBulkData::NastranBulkData(DeckFiles &files)
  {
    files.read([&](const DeckLine &line) { return add_line(line, files); });
    if (open_include)
      open_include->fail("the name of the included file has no closing quote.");
    if (!missing_files.empty())
      missing_files[0].second.fail("the included file '", missing_files[0].first, "' is missing.");
  }

  bool
  NastranBulkData::add_line(const DeckLine &line, DeckFiles &files)
  {
    const std::string word = first_nastran_word(line.text);
    if (open_include || word == "include")
      {
        std::string_view rest = trimmed(line.text);
        if (!open_include)
          {
            rest         = trimmed(rest.substr(word.size()));
            rest         = trimmed(rest.substr(starts_with(rest, ",") ? 1 : 0));
            open_include = line;
            include_name.clear();
          }
        include_name += rest;
        const bool is_quoted  = starts_with(include_name, "'") || starts_with(include_name, "\"");
        const std::size_t end = include_name.find(is_quoted ? include_name[0] : '$', 1);
        if (is_quoted && end == std::string::npos && include_name.size() > 4096)
          open_include->fail("the name of the included file has no closing quote.");
        if (!is_quoted || end != std::string::npos)
          {
            const DeckLine    statement = *std::exchange(open_include, std::nullopt);
            const std::string name(trimmed(include_name.substr(0, end).substr(is_quoted ? 1 : 0)));
            if (files.can_include(name, statement))
              files.include(
                name, statement, [&](const DeckLine &inner) { return add_line(inner, files); });
            else
              missing_files.emplace_back(name, statement);
          }
      }
    else if (word == "cend" && !has_grids && !has_begin_bulk)
      {
        lines.clear();
        missing_files.clear();
      }
    else if (word == "enddata")
      {
        has_enddata = true;
        return false;
      }
    else if (word == "begin")
      {
        const std::string rest = to_lower(trimmed(line.text.substr(0, line.text.find('$'))));
        if (rest.find("super") != std::string::npos || rest.find('=') != std::string::npos)
          line.fail("superelements and other parts with labels of their own cannot be read. Export "
                    "the model as one bulk data section.");
        // What came before is executive and case control, unless an included mesh repeats the line.
        if (!has_grids && !has_begin_bulk)
          lines.clear();
        has_begin_bulk = true;
      }
    else
      {
        has_grids = has_grids || (word == "grid" && line.text.find('=') == std::string_view::npos);
        lines.push_back(line);
      }
    return true;
  }

  void
  NastranBulkData::for_each_card(const std::function<void(const NastranCard &)> &visit) const
  {
    NastranCard                   card;
    std::vector<DeckLine>         comments;
    std::vector<std::string_view> fields;
    const auto                    close_card = [&] {
      if (!card.name.empty())
        visit(card);
      for (const DeckLine &comment : comments)
        visit({"$", comment});
      comments.clear();
    };
    for (const DeckLine &line : lines)
      {
        if (const std::string_view text = trimmed(line.text);
            text[0] == '$' || text[0] == '#' || starts_with(text, "//"))
          {
            comments.push_back(line);
            continue;
          }
        const std::string_view head = split_nastran_line(line.text, fields);
        if (head.empty() || head[0] == '+' || head[0] == '*')
          {
            // Lines of large fields come in pairs.
            if (fields.size() % 8 == 0)
              card.fields.resize((card.fields.size() + 7) / 8 * 8);
            card.fields.insert(card.fields.end(), fields.begin(), fields.end());
            continue;
          }
        close_card();
        card.name = to_lower(trimmed(head.substr(0, head.find('*'))));
        card.line = line;
        card.fields.swap(fields);
      }
    close_card();
  }

  bool
  looks_like_nastran(const std::string_view text)
  {
    Tokenizer in(text.substr(0, std::size_t(1) << 20), "");
    // Abaqus starts with a star, and its heading may say anything.
    if (starts_with(in.peek(), "*"))
      return false;
    while (!in.at_end())
      {
        const std::string_view line = in.rest_of_line();
        const std::string      word = first_nastran_word(line);
        if (word == "cend" ||
            (word == "begin" && to_lower(line).find("bulk") != std::string::npos) ||
            (word == "grid" && line.size() > 4 &&
             line.find_first_of("0123456789") == line.find_first_not_of(" \t,*", 4)))
          return true;
      }
    return false;
  }
} // namespace dealvem::internal
