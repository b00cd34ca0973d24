#ifndef dealvem_grid_formats_reservoir_deck_text_h
#define dealvem_grid_formats_reservoir_deck_text_h

#include <optional>

#include "io/tokenizer.h"

namespace dealvem::internal
{
  /// The numbers of a record. Repeats are not yet written out, so the memory follows the text.
  struct EclipseNumbers
  {
    /// All #size numbers. One that is left to its default is NaN.
    std::vector<double>
    expanded() &&;

    std::vector<double> values;
    /// The index and the count of each of the #values that is repeated.
    std::vector<std::pair<std::size_t, std::size_t>> repeats;
    std::size_t                                      size = 0;
  };

  /// The items of a record without their quotes. One that is left to its default is empty.
  struct EclipseRecord
  {
    std::string_view
    operator[](const std::size_t i) const
    {
      return i < items.size() ? items[i] : std::string_view();
    }

    std::vector<std::string_view> items;
  };

  std::string
  eclipse_name(std::string_view word);

  /**
   * One file in Eclipse's syntax. A keyword starts a line, and is followed by its records. A slash
   * ends a record, and what follows on its line is a comment, as is what follows `--`. `n*v` stands
   * for n times v, and `n*` for n defaults.
   */
  class EclipseText
  {
  public:
    explicit EclipseText(const std::string_view text)
      : lines(text, "")
      , place("")
    {}

    /// The first word of the next line that starts with a letter, in upper case.
    std::optional<std::string>
    next_name();

    bool
    at_line_end();
    bool
    next_is_number();
    void
    skip_next_line();

    EclipseRecord
    record(const std::string &keyword);

    /// Nothing if the record has a word that is no number, and @p is_required is false.
    std::optional<EclipseNumbers>
    numbers(const std::string &keyword, bool is_required);

    /// A record of one item that may have slashes.
    std::string
    file_name();

    /// Knows the current line, and so parses items and reports errors.
    const Tokenizer &
    here() const
    {
      return place;
    }

  private:
    bool
    next_line();
    void
    find_item(const std::string &keyword);
    /// With its quotes. Nothing at the end of a record.
    std::optional<std::string_view>
    item(const std::string &keyword);
    /// Take `n*` off an item, and return n.
    std::size_t
    take_count(std::string_view &item) const;

    Tokenizer        lines, place;
    std::string_view rest;
  };
} // namespace dealvem::internal

#endif
