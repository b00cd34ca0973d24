#include <cmath>
#include <locale>

#include "grid/formats/reservoir/deck_text.h"

namespace dealvem::internal
{
  namespace
  {
    bool
    is_deck_quote(const char c)
    {
      return c == '\'' || c == '"';
    }

    bool
    is_deck_blank(const char c)
    {
      return static_cast<unsigned char>(c) <= ' ';
    }

    bool
    starts_like_number(const std::string_view word)
    {
      return std::string_view("0123456789+-.*").find(word[0]) != std::string_view::npos;
    }

    std::string_view
    without_deck_quotes(const std::string_view item)
    {
      return item.size() >= 2 && is_deck_quote(item[0]) ? trimmed(item.substr(1, item.size() - 2)) :
                                                          item;
    }
  } // namespace

  std::vector<double>
  EclipseNumbers::expanded() &&
  {
    if (repeats.empty())
      return std::move(values);
    std::vector<double> all;
    all.reserve(size);
    auto repeat = repeats.begin();
    for (std::size_t i = 0; i < values.size(); ++i)
      all.insert(all.end(),
                 repeat != repeats.end() && repeat->first == i ? (repeat++)->second : 1,
                 values[i]);
    return all;
  }

  std::string
  eclipse_name(const std::string_view word)
  {
    std::string name(word);
    std::use_facet<std::ctype<char>>(std::locale::classic())
      .toupper(name.data(), name.data() + name.size());
    return name;
  }

  bool
  EclipseText::next_line()
  {
    rest = {};
    if (lines.at_end())
      return false;
    place.set_line(lines.line());
    rest = lines.rest_of_line();
    return true;
  }

  bool
  EclipseText::at_line_end()
  {
    while (!rest.empty() && is_deck_blank(rest[0]))
      rest.remove_prefix(1);
    return rest.empty() || rest[0] == '#' || starts_with(rest, "--");
  }

  std::optional<std::string>
  EclipseText::next_name()
  {
    while (next_line())
      if (!at_line_end() && std::isalpha(rest[0], std::locale::classic()))
        return eclipse_name(*item(""));
    return std::nullopt;
  }

  bool
  EclipseText::next_is_number()
  {
    EclipseText ahead = *this;
    while (ahead.at_line_end())
      if (!ahead.next_line())
        return false;
    return starts_like_number(ahead.rest);
  }

  void
  EclipseText::skip_next_line()
  {
    if (at_line_end())
      while (next_line() && at_line_end())
        continue;
  }

  void
  EclipseText::find_item(const std::string &keyword)
  {
    while (at_line_end())
      if (!next_line())
        place.fail("the file is cut off: it ends before the slash that closes ", keyword, '.');
  }

  std::optional<std::string_view>
  EclipseText::item(const std::string &keyword)
  {
    find_item(keyword);
    if (rest[0] == '/')
      {
        rest = {};
        return std::nullopt;
      }
    std::size_t end = 0;
    if (is_deck_quote(rest[0]))
      {
        end = rest.find(rest[0], 1);
        if (end++ == std::string_view::npos)
          place.fail("a quote in ", keyword, " is not closed.");
      }
    else
      while (end < rest.size() && !is_deck_blank(rest[end]) && rest[end] != '/' &&
             !(rest[end] == '-' && starts_with(rest.substr(end), "--")))
        ++end;
    const std::string_view found = rest.substr(0, end);
    rest.remove_prefix(end);
    return found;
  }

  std::size_t
  EclipseText::take_count(std::string_view &item) const
  {
    const std::size_t star = item.find('*');
    if (star == std::string_view::npos || item.find_first_not_of("0123456789") != star)
      return 1;
    const std::int64_t count =
      star == 0 ? 1 : place.parse_integer(item.substr(0, star), "a repeat count");
    if (count < 1 || count > std::numeric_limits<int>::max())
      place.fail("the repeat count ", count, " is out of range.");
    item.remove_prefix(star + 1);
    return count;
  }

  EclipseRecord
  EclipseText::record(const std::string &keyword)
  {
    constexpr std::size_t max_items = 1000;
    EclipseRecord         result;
    while (std::optional<std::string_view> word = item(keyword))
      {
        const std::size_t count = take_count(*word);
        if (result.items.size() + count > max_items)
          place.fail("a record of ", keyword, " has more than ", max_items, " items.");
        result.items.insert(result.items.end(), count, without_deck_quotes(*word));
      }
    return result;
  }

  std::optional<EclipseNumbers>
  EclipseText::numbers(const std::string &keyword, const bool is_required)
  {
    const std::string what  = concat("a number or the slash that closes ", keyword);
    const EclipseText start = *this;
    EclipseNumbers    result;
    while (std::optional<std::string_view> word = item(keyword))
      {
        if (!is_required && (!starts_like_number(*word) ||
                             word->find_first_not_of("0123456789+-.*,eEdD") != word->npos))
          {
            *this = start;
            return std::nullopt;
          }
        const std::size_t count = take_count(*word);
        if (count > 1)
          result.repeats.emplace_back(result.values.size(), count);
        result.size += count;
        result.values.push_back(word->empty() ? std::numeric_limits<double>::quiet_NaN() :
                                                place.parse_real(*word, what.c_str()));
      }
    return result;
  }

  std::string
  EclipseText::file_name()
  {
    find_item("INCLUDE");
    std::string name;
    if (is_deck_quote(rest[0]))
      name = without_deck_quotes(*item("INCLUDE"));
    else
      name = rest.substr(0, rest.find_first_of(" \t"));
    if (!name.empty() && name.back() == '/')
      name.pop_back();
    std::replace(name.begin(), name.end(), '\\', '/');
    return name;
  }
} // namespace dealvem::internal
