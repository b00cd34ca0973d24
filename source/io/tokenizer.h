#ifndef dealvem_io_tokenizer_h
#define dealvem_io_tokenizer_h

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "base/errors.h"

namespace dealvem::internal
{
  /// UTF-8 without a byte-order mark, from UTF-8 or UTF-16 with one. Throws at UTF-16 without one.
  /// Other contents pass unchanged.
  std::string
  decode_text(std::string contents);

  std::string
  to_lower(std::string_view text);

  std::string_view
  trimmed(std::string_view text);

  inline bool
  starts_with(const std::string_view text, const std::string_view start)
  {
    return text.substr(0, start.size()) == start;
  }

  /// A number type in a file.
  struct NumberType
  {
    enum class Kind
    {
      signed_integer,
      unsigned_integer,
      real
    };

    /// Knows the names that VTK and PLY use, in any letter case.
    static NumberType
    from_name(std::string_view name);

    double
    decode(const char *bytes, bool big_endian) const;

    Kind         kind;
    unsigned int size;
  };

  /**
   * Reads words, numbers and binary data from a file in memory, under any locale and with any line
   * ends. In each function, `what` names the thing expected, for the error message.
   */
  class Tokenizer
  {
  public:
    /// Each of the @p comment_marks starts a comment that runs to the end of the line.
    explicit Tokenizer(const std::string_view text, const std::string_view comment_marks = "#")
      : text(text)
      , comment_marks(comment_marks)
    {}

    bool
    at_end();
    bool
    at_line_end();
    /// Move to the start of the next line.
    void
    skip_line();
    /// Throw if the line has no more words.
    void
    require_on_line(const char *what);

    /// For a piece of a file: count the lines from @p first.
    void
    set_line(const unsigned int first)
    {
      line_number = first;
    }

    unsigned int
    line() const
    {
      return line_number;
    }

    std::string_view
    word(const char *what);

    /// The next word, even if it has a comment mark.
    std::string_view
    name(const char *what);

    /// What is left of the line, without blanks at its ends. Moves to the next line.
    std::string_view
    rest_of_line();

    /// Move to the next line that starts with this word, also across binary data, or to the end.
    void
    skip_to_line_with(std::string_view lower_case_word);

    /// Skip @p n numbers of @p size bytes each, or in a text file as many words.
    void
    skip_values(std::size_t n, unsigned int size);

    /// The next word in lower case; peek() leaves it there, and is empty at the end.
    std::string
    keyword(const char *what)
    {
      return to_lower(word(what));
    }

    std::string
    peek();
    void
    expect(const char *lower_case_keyword);
    bool
    next_is_number();

    double
    real(const char *what);

    double
    parse_real(std::string_view token, const char *what) const;

    /// A whole number, as the type that indices and ids are checked in.
    double
    label(const char *what)
    {
      return static_cast<double>(integer(what));
    }

    std::int64_t
    integer(const char *what)
    {
      return parse_integer(word(what), what);
    }

    std::int64_t
    parse_integer(std::string_view token, const char *what) const;

    /// A number of items, each of which takes at least @p min_bytes of what is left of the file.
    std::size_t
    count(const char *what, const std::size_t min_bytes = 2)
    {
      return checked_count(static_cast<double>(integer(what)), what, min_bytes);
    }

    std::size_t
    checked_count(double n, const char *what, std::size_t min_bytes) const;

    /// From here on, value() reads binary numbers, and messages give byte positions.
    void
    set_binary(const bool is_big_endian)
    {
      binary     = true;
      big_endian = is_big_endian;
    }

    bool
    is_binary() const
    {
      return binary;
    }

    double
    value(NumberType type, const char *what);

    template <typename... Parts>
    [[noreturn]] void
    fail(const Parts &...parts) const
    {
      internal::fail(binary ? "byte " : "line ", binary ? position : line_number, ": ", parts...);
    }

    /// A token, cut and cleaned for a message.
    static std::string
    quoted(std::string_view token);

  private:
    bool
    is_comment_mark(const char c) const
    {
      return std::find(comment_marks.begin(), comment_marks.end(), c) != comment_marks.end();
    }

    std::string_view text, comment_marks;
    std::size_t      position    = 0;
    unsigned int     line_number = 1;
    bool             binary = false, big_endian = false;
  };
} // namespace dealvem::internal

#endif
