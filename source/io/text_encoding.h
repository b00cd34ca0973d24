#ifndef dealvem_io_text_encoding_h
#define dealvem_io_text_encoding_h

#include <string>

namespace dealvem::internal
{
  /// The @p text with a '?' for each byte that is no UTF-8 or that XML forbids. pugixml escapes
  /// markup, but would pass those on.
  std::string
  fit_for_xml(const std::string &text);

  /// The @p name of a file that an XML file refers to. Throws if XML cannot hold it as it is.
  std::string
  file_name_for_xml(const std::string &name);

  /// The shortest decimal form that reads back as the same number.
  std::string
  exact_decimal(double value);
} // namespace dealvem::internal

#endif
