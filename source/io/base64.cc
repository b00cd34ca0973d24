#include <deal.II/base/utilities.h>

#include "base/errors.h"
#include "io/base64.h"

namespace dealvem::internal
{
  namespace
  {
    /// Longer data go in pieces, so that no copy of the whole is made.
    constexpr std::size_t groups_per_piece = 1 << 16;

    bool
    is_base64_digit(const char c)
    {
      static const std::array<bool, 256> table = [] {
        std::array<bool, 256> digits = {};
        for (int k = 0; k < 128; ++k)
          digits[k] =
            std::isalnum(static_cast<char>(k), std::locale::classic()) || k == '+' || k == '/';
        return digits;
      }();
      return table[static_cast<unsigned char>(c)];
    }
  } // namespace

  void
  write_base64(std::ostream &out, const void *data, const std::size_t n_bytes)
  {
    const auto *bytes = static_cast<const unsigned char *>(data);
    for (std::size_t start = 0; start < n_bytes; start += 3 * groups_per_piece)
      out << dealii::Utilities::encode_base64(
        {bytes + start, bytes + std::min(start + 3 * groups_per_piece, n_bytes)});
  }

  std::string
  Base64Reader::next_digits(const std::size_t n_groups)
  {
    std::string digits;
    while (digits.size() < 4 * n_groups && position < text.size())
      {
        const std::string_view rest = text.substr(position, 4 * n_groups - digits.size());
        const std::size_t      n =
          std::find_if_not(rest.begin(), rest.end(), is_base64_digit) - rest.begin();
        digits += rest.substr(0, n);
        position += n;
        if (n == rest.size())
          continue;
        const bool is_space       = rest[n] > 0 && rest[n] <= ' ',
                   is_old_padding = rest[n] == '=' && digits.size() % 4 == 0;
        if (!is_space && !is_old_padding)
          break;
        ++position;
      }
    require(!digits.empty() && digits.size() % 4 != 1,
            "an array is cut off or is not valid base64.");
    digits.resize((digits.size() + 3) / 4 * 4, '=');
    return digits;
  }

  std::string
  Base64Reader::read(const std::size_t n)
  {
    std::string bytes = std::exchange(surplus, {});
    while (bytes.size() < n)
      {
        const std::vector<unsigned char> piece = dealii::Utilities::decode_base64(
          next_digits(std::min((n - bytes.size() + 2) / 3, groups_per_piece)));
        bytes.append(piece.begin(), piece.end());
      }
    surplus = bytes.substr(n);
    bytes.resize(n);
    return bytes;
  }
} // namespace dealvem::internal
