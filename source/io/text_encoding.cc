#include <array>
#include <charconv>
#include <vector>

#include "io/text_encoding.h"

namespace dealvem::internal
{
  namespace
  {
    /// Replace what is not UTF-8, or is a control character that XML forbids, by '?'.
    std::string
    printable(std::string text)
    {
      for (std::size_t i = 0; i < text.size();)
        {
          const auto        lead   = static_cast<unsigned char>(text[i]);
          const std::size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : lead >= 0xc2 ? 2 : 1;
          bool              valid  = length > 1 ? lead <= 0xf4 && i + length <= text.size() :
                                                  (lead >= 0x20 && lead < 0x80) || lead == '\n' || lead == '\t';
          for (std::size_t k = 1; k < length && valid; ++k)
            valid = (text[i + k] & 0xc0) == 0x80;
          if (!valid)
            text[i] = '?';
          i += valid ? length : 1;
        }
      return text;
    }

    std::string
    replace_characters(const std::string               &text,
                       const std::string               &special,
                       const std::vector<const char *> &replacements)
    {
      std::string result;
      for (const char c : printable(text))
        if (const std::size_t k = special.find(c); k != std::string::npos)
          result += replacements[k];
        else
          result += c;
      return result;
    }
  } // namespace

  std::string
  escape_xml(const std::string &text)
  {
    return replace_characters(
      text, "&<>\"'\n\t", {"&amp;", "&lt;", "&gt;", "&quot;", "&apos;", "&#10;", "&#9;"});
  }

  std::string
  quote_json(const std::string &text)
  {
    return '"' + replace_characters(text, "\"\\\n\t", {"\\\"", "\\\\", "\\n", "\\t"}) + '"';
  }

  std::string
  exact_decimal(const double value)
  {
    std::array<char, 32> buffer{};
    return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr};
  }
} // namespace dealvem::internal
