#include <deal.II/base/utilities.h>

#include <boost/archive/iterators/dataflow_exception.hpp>

#include "base/errors.h"
#include "io/base64.h"

namespace dealvem::internal
{
  std::string
  decode_base64_pieces(std::string_view text)
  {
    constexpr const char *complaint = "an array is cut off or is not valid base64.";
    std::string           bytes;
    for (text = text.substr(0, text.find('<')); !text.empty();)
      {
        std::string digits(text.substr(0, text.find('=')));
        text.remove_prefix(std::min(digits.size() + 1, text.size()));
        digits.erase(std::remove_if(digits.begin(),
                                    digits.end(),
                                    [](const unsigned char c) { return c <= ' '; }),
                     digits.end());
        require(digits.size() % 4 != 1, complaint);
        digits.resize((digits.size() + 3) / 4 * 4, '=');
        try
          {
            const std::vector<unsigned char> piece = dealii::Utilities::decode_base64(digits);
            bytes.append(piece.begin(), piece.end());
          }
        catch (const boost::archive::iterators::dataflow_exception &)
          {
            fail(complaint);
          }
      }
    return bytes;
  }
} // namespace dealvem::internal
