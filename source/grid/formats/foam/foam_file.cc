#include "grid/formats/foam/foam_file.h"

namespace dealvem::internal
{
  namespace
  {
    bool
    is_foam_mark(const char c)
    {
      return c == '(' || c == ')' || c == '{' || c == '}' || c == ';';
    }

    bool
    is_foam_blank(const char c)
    {
      return static_cast<unsigned char>(c) <= ' ';
    }
  } // namespace

  FoamFile::FoamFile(const std::string_view text)
    : text(text)
  {
    if (const std::string_view word = next("the header FoamFile"); to_lower(word) != "foamfile")
      fail("expected the header FoamFile, found ", Tokenizer::quoted(word), '.');
    read_dictionary([this](const std::string &key) {
      if (key != "format" && key != "class" && key != "arch")
        return false;
      const std::string value = to_lower(next("a value"));
      if (key == "format")
        is_binary = value == "binary";
      else if (key == "class")
        class_name = value;
      else
        {
          is_big_endian    = value.find("msb") != std::string::npos;
          label_type.size  = value.find("label=64") != std::string::npos ? 8 : 4;
          scalar_type.size = value.find("scalar=32") != std::string::npos ? 4 : 8;
          if (value.find("scalar=128") != std::string::npos && is_binary)
            fail("scalars of 128 bits cannot be read. Convert the case with foamFormatConvert.");
        }
      return true;
    });
  }

  Tokenizer
  FoamFile::place() const
  {
    Tokenizer in("");
    in.set_line(line);
    return in;
  }

  void
  FoamFile::advance_to(const std::size_t end)
  {
    for (; position < std::min(end, text.size()); ++position)
      if (text[position] == '\n' ||
          (text[position] == '\r' && text.compare(position, 2, "\r\n") != 0))
        ++line;
  }

  char
  FoamFile::peek()
  {
    while (position < text.size())
      if (is_foam_blank(text[position]))
        advance_to(position + 1);
      else if (text[position] == '/' && text.compare(position, 2, "//") == 0)
        advance_to(text.find_first_of("\r\n", position));
      else if (text[position] == '/' && text.compare(position, 2, "/*") == 0)
        advance_to(std::min(text.find("*/", position + 2), text.size()) + 2);
      else
        return text[position];
    return 0;
  }

  std::string_view
  FoamFile::next(const char *what)
  {
    const char first = peek();
    if (first == 0)
      fail("the file is cut off: it ends where ", what, " is expected.");
    const std::size_t start = position++;
    if (first == '"')
      {
        const std::size_t end = std::min(text.find('"', position), text.size());
        advance_to(end + 1);
        return text.substr(start + 1, end - start - 1);
      }
    while (!is_foam_mark(first) && position < text.size() && !is_foam_mark(text[position]) &&
           !is_foam_blank(text[position]) && text[position] != '/')
      ++position;
    return text.substr(start, position - start);
  }

  double
  FoamFile::label(const char *what)
  {
    const std::string_view word = next(what);
    return static_cast<double>(place().parse_integer(word, what));
  }

  bool
  FoamFile::accept(const char mark)
  {
    if (peek() != mark)
      return false;
    ++position;
    return true;
  }

  void
  FoamFile::expect(const char mark)
  {
    if (accept(mark))
      return;
    const std::string      wanted = concat('\'', mark, '\'');
    const std::string_view found  = next(wanted.c_str());
    fail("expected ", wanted, ", found ", Tokenizer::quoted(found), '.');
  }

  void
  FoamFile::require_end()
  {
    accept(';');
    if (peek() != 0)
      fail("there is more after the list.");
  }

  std::optional<std::size_t>
  FoamFile::read_count()
  {
    // In a dictionary, a list starts with its type, such as List<label>.
    if (peek() == 'L' || peek() == 'l')
      next("a list's type");
    if (peek() == '(')
      return std::nullopt;
    const double n = label("the length of a list");
    return place().checked_count(n, "the length of a list", 0);
  }

  std::vector<double>
  FoamFile::read_binary(const std::size_t n, const NumberType type)
  {
    if (n > (text.size() - position) / type.size)
      fail("a list declares ",
           n,
           " numbers, more than the remaining ",
           text.size() - position,
           " bytes can hold. The file is cut off, or the count is wrong.");
    std::vector<double> values(n);
    for (double &value : values)
      value = type.decode(&text[std::exchange(position, position + type.size)], is_big_endian);
    if (position == text.size() || text[position++] != ')')
      fail("a binary list does not end after its ",
           n,
           " numbers. The entry 'arch' in the header may be wrong.");
    return values;
  }

  std::vector<double>
  FoamFile::read_numbers(const Item item, const std::size_t max_equal)
  {
    const std::size_t                width = item == Item::point ? 3 : 1;
    const std::optional<std::size_t> n     = read_count();
    std::vector<double>              values;
    if (n && item != Item::point && accept('{'))
      {
        if (*n > max_equal)
          fail("a list declares ", *n, " equal entries, more than the mesh can have.");
        values.assign(*n, label("a label"));
        expect('}');
        return values;
      }
    if (n == 0U && peek() != '(')
      return values;
    expect('(');
    if (is_binary && n > 0U)
      return read_binary(*n * width,
                         item == Item::point ? scalar_type :
                         item == Item::label ? label_type :
                                               NumberType{NumberType::Kind::unsigned_integer, 1});
    while (!accept(')'))
      if (item == Item::point)
        {
          const dealii::Point<3> point = read_vector();
          values.insert(values.end(), {point[0], point[1], point[2]});
        }
      else if (item == Item::label)
        values.push_back(label("a label"));
      else
        values.push_back(next("a flag") == "0" ? 0 : 1);
    if (n && values.size() != *n * width)
      fail("a list declares ", *n, " entries, but has ", values.size() / width, '.');
    return values;
  }

  dealii::Point<3>
  FoamFile::read_vector()
  {
    dealii::Point<3> vector;
    expect('(');
    for (unsigned int d = 0; d < 3; ++d)
      {
        const std::string_view word = next("a coordinate");
        vector[d]                   = place().parse_real(word, "a coordinate");
      }
    expect(')');
    return vector;
  }

  void
  FoamFile::read_list(const std::function<void()> &read_entry)
  {
    const std::optional<std::size_t> n = read_count();
    if (n == 0U && peek() != '(')
      return;
    expect('(');
    std::size_t n_read = 0;
    for (; !accept(')'); ++n_read)
      read_entry();
    if (n && n_read != *n)
      fail("a list declares ", *n, " entries, but has ", n_read, '.');
  }

  void
  FoamFile::skip_value()
  {
    const bool is_dictionary = peek() == '{';
    for (std::ptrdiff_t depth = 0;;)
      {
        const char first = peek();
        next("the end of an entry");
        depth += first == '{' || first == '(' ? 1 : first == '}' || first == ')' ? -1 : 0;
        if (depth <= 0 && (first == ';' || is_dictionary))
          return;
      }
  }

  void
  FoamFile::read_dictionary(const std::function<bool(const std::string &)> &read_value)
  {
    expect('{');
    while (!accept('}'))
      if (!accept(';'))
        {
          const std::string key = to_lower(next("a keyword"));
          if (starts_with(key, "#") || starts_with(key, "$"))
            fail("the directive ",
                 Tokenizer::quoted(key),
                 " cannot be read. Expand it with foamDictionary -expand.");
          if (!read_value(key))
            skip_value();
        }
  }
} // namespace dealvem::internal
