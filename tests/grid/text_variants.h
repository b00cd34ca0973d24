#ifndef dealvem_tests_grid_text_variants_h
#define dealvem_tests_grid_text_variants_h

#include <boost/algorithm/string.hpp>

#include <string>
#include <vector>

inline std::string
as_utf16(const std::string &text, const bool big_endian)
{
  std::string wide = big_endian ? "\xfe\xff" : "\xff\xfe";
  for (const char c : text)
    wide += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return wide;
}

/// A file's @p text as other tools and people would save it.
inline std::vector<std::string>
text_variants(const std::string &text)
{
  using boost::algorithm::replace_all_copy;
  return {"\xef\xbb\xbf" + text,
          as_utf16(text, false),
          as_utf16(text, true),
          replace_all_copy(text, "\n", "\r\n"),
          replace_all_copy(text, "\n", "\r"),
          replace_all_copy(text, " ", "\t "),
          replace_all_copy(text, "\n", "\n\n"),
          replace_all_copy(text, "1.5", "+0.15D+01"),
          boost::algorithm::to_upper_copy(text)};
}

#endif
