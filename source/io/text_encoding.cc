#include <boost/locale/utf.hpp>

#include <array>
#include <charconv>

#include "base/errors.h"
#include "io/text_encoding.h"

namespace dealvem::internal
{
  std::string
  fit_for_xml(const std::string &text)
  {
    namespace utf = boost::locale::utf;
    std::string result;
    for (auto start = text.begin(); start != text.end();)
      {
        auto                  end        = start;
        const utf::code_point code       = utf::utf_traits<char>::decode(end, text.end());
        const bool            is_allowed = code < 0x20 ?
                                             code == '\t' || code == '\n' :
                                             utf::is_valid_codepoint(code) && code != 0xfffe && code != 0xffff;
        result += is_allowed ? std::string(start, end) : "?";
        start = is_allowed ? end : start + 1;
      }
    return result;
  }

  std::string
  file_name_for_xml(const std::string &name)
  {
    require(fit_for_xml(name) == name,
            "Cannot list ",
            fit_for_xml(name),
            " in a .pvtu or .pvd file: the name must be UTF-8 without control characters.");
    return name;
  }

  std::string
  exact_decimal(const double value)
  {
    std::array<char, 32> buffer{};
    return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr};
  }
} // namespace dealvem::internal
