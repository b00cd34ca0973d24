#ifndef dealvem_io_text_encoding_h
#define dealvem_io_text_encoding_h

#include <string>

namespace dealvem::internal
{
  /// @p text as XML character data or attribute value.
  std::string
  escape_xml(const std::string &text);

  /// @p text as a JSON string, with its quotes.
  std::string
  quote_json(const std::string &text);

  /// The shortest decimal form that reads back as the same number.
  std::string
  exact_decimal(double value);
} // namespace dealvem::internal

#endif
