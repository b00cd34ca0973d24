#include <charconv>
#include <cmath>

#include "grid/formats/vtk/vtk_document.h"
#include "grid/formats/vtk/vtk_legacy_input.h"

namespace dealvem::internal
{
  std::string
  LegacyVTKInput::array_name()
  {
    const std::string_view word = name("an array's name");
    std::string            decoded;
    for (std::size_t i = 0; i < word.size(); ++i)
      if (unsigned int code = 0;
          word[i] == '%' && i + 2 < word.size() &&
          std::from_chars(&word[i + 1], &word[i + 2] + 1, code, 16).ptr == &word[i + 2] + 1)
        {
          decoded += static_cast<char>(code);
          i += 2;
        }
      else
        decoded += word[i];
    return decoded;
  }

  std::vector<double>
  LegacyVTKInput::read_array(const std::size_t      n,
                             const std::string_view type_name,
                             const std::size_t      n_components)
  {
    const NumberType type = NumberType::from_name(type_name);
    if (is_binary())
      skip_line();
    std::vector<double> values(
      checked_count(static_cast<double>(n), "the length of an array", is_binary() ? type.size : 2));
    for (double &number : values)
      number = value(type, "a number");
    skip_metadata(n_components);
    return values;
  }

  void
  LegacyVTKInput::skip_metadata(const std::size_t n_components)
  {
    if (peek() != "metadata")
      return;
    expect("metadata");
    skip_line();
    for (std::string row; !(row = to_lower(rest_of_line())).empty();)
      if (row == "component_names")
        for (std::size_t c =
               checked_count(static_cast<double>(n_components), "the number of names", 1);
             c > 0;
             --c)
          skip_line();
  }

  std::vector<double>
  LegacyVTKInput::read_values(const std::size_t  n,
                              const std::string &type,
                              const std::size_t  n_components)
  {
    if (type == "bit" && is_binary())
      {
        const std::vector<double> bytes = read_array((n + 7) / 8, "char", n_components);
        return unpack_bits(std::string(bytes.begin(), bytes.end()), n);
      }
    std::vector<double> values =
      read_array(n, type == "bit" || type == "color" ? "unsigned_char" : type, n_components);
    if (type == "color" && !is_binary())
      for (double &number : values)
        number = std::round(255 * number);
    return values;
  }

  void
  LegacyVTKInput::skip_array(const std::size_t n, const std::string &type)
  {
    if (is_binary())
      skip_line();
    skip_values(n, is_binary() ? NumberType::from_name(type).size : 0);
  }

  void
  LegacyVTKInput::skip_strings(std::size_t n, const bool has_lengths)
  {
    const auto byte = [&] {
      return static_cast<std::uint64_t>(value({NumberType::Kind::unsigned_integer, 1}, "a string"));
    };
    for (skip_line(); n > 0; --n)
      if (!has_lengths)
        skip_line();
      else
        {
          const std::uint64_t first  = byte();
          std::uint64_t       length = first % 64;
          for (unsigned int k = 1; k < 8U >> (first / 64); ++k)
            length = 256 * length + byte();
          for (; length > 0; --length)
            byte();
        }
  }
} // namespace dealvem::internal
