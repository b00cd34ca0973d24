#include <boost/endian/conversion.hpp>
#include <boost/locale/encoding_utf.hpp>

#include <charconv>
#include <map>

#include "io/tokenizer.h"

namespace dealvem::internal
{
  namespace
  {
    bool
    is_line_end(const char c)
    {
      return c == '\n' || c == '\r';
    }

    bool
    is_blank(const char c)
    {
      return c == ' ' || c == '\t' || c == '\f' || c == '\v' || c == '\x1a';
    }

    template <typename Number>
    Number
    load(const char *bytes, const bool big_endian)
    {
      using boost::endian::endian_load, boost::endian::order;
      const auto *data = reinterpret_cast<const unsigned char *>(bytes);
      return big_endian ? endian_load<Number, sizeof(Number), order::big>(data) :
                          endian_load<Number, sizeof(Number), order::little>(data);
    }

    template <typename Unsigned>
    double
    load_integer(const char *bytes, const bool big_endian, const bool is_signed)
    {
      return is_signed ?
               static_cast<double>(load<std::make_signed_t<Unsigned>>(bytes, big_endian)) :
               static_cast<double>(load<Unsigned>(bytes, big_endian));
    }
  } // namespace

  std::string
  decode_text(std::string contents)
  {
    if (starts_with(contents, "\xef\xbb\xbf"))
      return contents.erase(0, 3);
    require(contents.substr(0, 2).find('\0') == std::string::npos,
            "the file is not text, or is UTF-16 without a byte-order mark. Save it as UTF-8.");
    const bool big_endian = starts_with(contents, "\xfe\xff");
    if (!big_endian && !starts_with(contents, "\xff\xfe"))
      return contents;
    std::u16string units;
    for (std::size_t i = 2; i + 1 < contents.size(); i += 2)
      units += static_cast<char16_t>(load<std::uint16_t>(&contents[i], big_endian));
    return boost::locale::conv::utf_to_utf<char>(units);
  }

  std::string_view
  trimmed(const std::string_view text)
  {
    constexpr std::string_view spaces = " \t\f\v\x1a\r\n";
    const std::string_view     head   = text.substr(0, text.find_last_not_of(spaces) + 1);
    return head.substr(std::min(head.find_first_not_of(spaces), head.size()));
  }

  std::string
  to_lower(const std::string_view text)
  {
    static const auto &letters = std::use_facet<std::ctype<char>>(std::locale::classic());
    std::string        lower(text);
    letters.tolower(lower.data(), lower.data() + lower.size());
    return lower;
  }

  NumberType
  NumberType::from_name(const std::string_view name)
  {
    constexpr Kind s = Kind::signed_integer, u = Kind::unsigned_integer, r = Kind::real;
    static const std::map<std::string, NumberType> types = {
      {"char", {s, 1}},           {"signed_char", {s, 1}},   {"int8", {s, 1}},
      {"uchar", {u, 1}},          {"unsigned_char", {u, 1}}, {"uint8", {u, 1}},
      {"short", {s, 2}},          {"int16", {s, 2}},         {"ushort", {u, 2}},
      {"unsigned_short", {u, 2}}, {"uint16", {u, 2}},        {"int", {s, 4}},
      {"int32", {s, 4}},          {"vtkidtype", {s, 4}},     {"uint", {u, 4}},
      {"unsigned_int", {u, 4}},   {"uint32", {u, 4}},        {"long", {s, 8}},
      {"int64", {s, 8}},          {"unsigned_long", {u, 8}}, {"uint64", {u, 8}},
      {"float", {r, 4}},          {"float32", {r, 4}},       {"double", {r, 8}},
      {"float64", {r, 8}},        {"long_long", {s, 8}},     {"unsigned_long_long", {u, 8}}};
    const std::string lower = to_lower(name);
    const auto        found = types.find(starts_with(lower, "vtktype") ? lower.substr(7) : lower);
    if (found == types.end())
      internal::fail("the number type ", Tokenizer::quoted(name), " is not known.");
    return found->second;
  }

  double
  NumberType::decode(const char *bytes, const bool big_endian) const
  {
    if (kind == Kind::real)
      return size == 4 ? load<float>(bytes, big_endian) : load<double>(bytes, big_endian);
    const auto integer = size == 1 ? load_integer<std::uint8_t> :
                         size == 2 ? load_integer<std::uint16_t> :
                         size == 4 ? load_integer<std::uint32_t> :
                                     load_integer<std::uint64_t>;
    return integer(bytes, big_endian, kind == Kind::signed_integer);
  }

  bool
  Tokenizer::at_line_end()
  {
    while (position < text.size() && is_blank(text[position]))
      ++position;
    return position == text.size() || is_line_end(text[position]) ||
           is_comment_mark(text[position]);
  }

  bool
  Tokenizer::at_end()
  {
    while (at_line_end() && position < text.size())
      skip_line();
    return position == text.size();
  }

  void
  Tokenizer::skip_line()
  {
    while (position < text.size() && !is_line_end(text[position]))
      ++position;
    if (position < text.size())
      {
        position += text.compare(position, 2, "\r\n") == 0 ? 2 : 1;
        ++line_number;
      }
  }

  void
  Tokenizer::require_on_line(const char *what)
  {
    if (at_line_end())
      fail(Tokenizer(*this).at_end() ? "the file is cut off: it ends" : "the line ends",
           " where ",
           what,
           " is expected.");
  }

  std::string_view
  Tokenizer::word(const char *what)
  {
    if (at_end())
      require_on_line(what);
    const std::size_t start = position;
    while (position < text.size() && !is_blank(text[position]) && !is_line_end(text[position]) &&
           !is_comment_mark(text[position]))
      ++position;
    return text.substr(start, position - start);
  }

  std::string_view
  Tokenizer::name(const char *what)
  {
    const std::string_view marks = std::exchange(comment_marks, "");
    const std::string_view found = word(what);
    comment_marks                = marks;
    return found;
  }

  std::string_view
  Tokenizer::rest_of_line()
  {
    const std::size_t start = position;
    skip_line();
    return trimmed(text.substr(start, position - start));
  }

  void
  Tokenizer::skip_to_line_with(const std::string_view lower_case_word)
  {
    while (!at_end() &&
           !(to_lower(text.substr(position, lower_case_word.size())) == lower_case_word &&
             peek() == lower_case_word))
      skip_line();
  }

  void
  Tokenizer::skip_values(std::size_t n, const unsigned int size)
  {
    if (binary)
      position = std::min(
        text.size(),
        position + size * checked_count(static_cast<double>(n), "the length of an array", size));
    else
      for (; n > 0; --n)
        name("a value");
  }

  std::string
  Tokenizer::peek()
  {
    Tokenizer ahead = *this;
    return ahead.at_end() ? "" : ahead.keyword("a word");
  }

  void
  Tokenizer::expect(const char *lower_case_keyword)
  {
    if (const std::string_view found = word(lower_case_keyword);
        to_lower(found) != lower_case_keyword)
      fail("expected '", lower_case_keyword, "', found ", quoted(found), '.');
  }

  bool
  Tokenizer::next_is_number()
  {
    return !at_end() &&
           std::string_view("0123456789+-.").find(text[position]) != std::string_view::npos;
  }

  double
  Tokenizer::parse_real(const std::string_view token, const char *what) const
  {
    double     number = 0;
    const auto parses = [&](const std::string_view digits) {
      const auto [end, error] =
        std::from_chars(digits.data(), digits.data() + digits.size(), number);
      return error == std::errc() && end == digits.data() + digits.size();
    };
    if (parses(token))
      return number;
    std::string plain =
      to_lower(token.substr(token.size() > 1 && token[0] == '+' && token[1] != '-' ? 1 : 0));
    std::replace(plain.begin(), plain.end(), 'd', 'e');
    if (!parses(plain))
      fail("expected ",
           what,
           ", found ",
           quoted(token),
           token.find(',') != std::string_view::npos ?
             ". A comma could be a decimal comma or a separator: write decimal points, and "
             "separate by blanks." :
             ".");
    return number;
  }

  double
  Tokenizer::real(const char *what)
  {
    return parse_real(word(what), what);
  }

  std::int64_t
  Tokenizer::parse_integer(const std::string_view token, const char *what) const
  {
    std::int64_t number = 0;
    if (const auto [end, error] =
          std::from_chars(token.data(), token.data() + token.size(), number);
        error == std::errc() && end == token.data() + token.size())
      return number;
    // MATLAB and NumPy write integers as 3.0000e+00.
    const double real_number = parse_real(token, what);
    if (!(std::abs(real_number) < 1e18) || real_number != std::floor(real_number))
      fail("expected ", what, ", a whole number of at most 18 digits, found ", quoted(token), '.');
    return static_cast<std::int64_t>(real_number);
  }

  std::size_t
  Tokenizer::checked_count(const double n, const char *what, const std::size_t min_bytes) const
  {
    if (!(n >= 0) || n != std::floor(n))
      fail(what, " is ", n, ", which is not a count.");
    if (n * static_cast<double>(min_bytes) > static_cast<double>(text.size() - position + 1) ||
        n > 4e9)
      fail(what,
           " is ",
           n,
           ", more than the remaining ",
           text.size() - position,
           " bytes can hold. The file is cut off, or the count is wrong.");
    return static_cast<std::size_t>(n);
  }

  double
  Tokenizer::value(const NumberType type, const char *what)
  {
    if (!binary)
      return real(what);
    if (text.size() - position < type.size)
      fail("the file is cut off: it ends where ", what, " is expected.");
    position += type.size;
    return type.decode(text.data() + position - type.size, big_endian);
  }

  std::string
  Tokenizer::quoted(const std::string_view token)
  {
    std::string shown(token.substr(0, 40));
    std::replace_if(
      shown.begin(), shown.end(), [](const char c) { return c < ' ' || c > '~'; }, '?');
    return '\'' + shown + (token.size() > 40 ? "...'" : "'");
  }
} // namespace dealvem::internal
