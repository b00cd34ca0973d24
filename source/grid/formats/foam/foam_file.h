#ifndef dealvem_grid_formats_foam_foam_file_h
#define dealvem_grid_formats_foam_foam_file_h

#include <deal.II/base/point.h>

#include <functional>
#include <optional>

#include "io/tokenizer.h"

namespace dealvem::internal
{
  /// One file in OpenFOAM's syntax of dictionaries and lists. In a binary one, only the lists of
  /// numbers are not text.
  class FoamFile
  {
  public:
    /// Reads the header.
    explicit FoamFile(std::string_view text);

    enum class Item
    {
      label,
      point,
      flag
    };

    /// `n(...)`, `(...)`, or `n{...}` for n equal labels, where n is at most @p max_equal.
    std::vector<double>
    read_numbers(Item item, std::size_t max_equal = 0);

    /// `(x y z)`, which is text in any file.
    dealii::Point<3>
    read_vector();

    /// A list of anything else.
    void
    read_list(const std::function<void()> &read_entry);

    /// `{ key value; ... }`. `read_value(key)` gets the key in lower case, and returns false to
    /// have the value skipped.
    void
    read_dictionary(const std::function<bool(const std::string &)> &read_value);

    /// A word, a number, a string without its quotes, or one of `(){};`.
    std::string_view
    next(const char *what);

    double
    label(const char *what);

    void
    require_end();

    template <typename... Parts>
    [[noreturn]] void
    fail(const Parts &...parts) const
    {
      place().fail(parts...);
    }

    /// In lower case.
    std::string class_name;

  private:
    /// For numbers and messages.
    Tokenizer
    place() const;

    /// The next character that is no blank or comment; 0 at the end.
    char
    peek();
    void
    advance_to(std::size_t end);
    bool
    accept(char mark);
    void
    expect(char mark);
    void
    skip_value();
    std::optional<std::size_t>
    read_count();
    std::vector<double>
    read_binary(std::size_t n, NumberType type);

    std::string_view text;
    std::size_t      position  = 0;
    unsigned int     line      = 1;
    bool             is_binary = false, is_big_endian = false;
    NumberType       label_type = {NumberType::Kind::signed_integer, 4},
               scalar_type      = {NumberType::Kind::real, 8};
  };
} // namespace dealvem::internal

#endif
