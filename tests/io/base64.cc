// Base64 against known values, and random data in pieces with white space and recurring padding.

#include "io/base64.h"
#include "tests.h"

namespace vem = dealvem::internal;

std::string
encoded(const std::string &bytes)
{
  return Utilities::encode_base64({bytes.begin(), bytes.end()});
}

void
test()
{
  for (const auto &[bytes, text] :
       {std::pair("V", "Vg=="), {"VE", "VkU="}, {"VEM", "VkVN"}, {"\xfb\xff\xfe", "+//+"}})
    {
      check(encoded(bytes) == text && vem::decode_base64_pieces(text) == bytes,
            concat(text, " goes both ways"));
      print(encoded(bytes));
    }
  check(vem::decode_base64_pieces("VkU</a>") == "VE", "padding may be missing");
  show_refusal([] { vem::decode_base64_pieces("VkVNV"); }, "cut off");
  show_refusal([] { vem::decode_base64_pieces("Vk*N"); }, "not valid");

  std::mt19937 random(9);
  std::size_t  total = 0;
  for (unsigned int trial = 0; trial < 300; ++trial)
    {
      std::string bytes, text;
      for (unsigned int piece = 0; piece < 4; ++piece)
        {
          std::string part(random() % (trial == 0 ? 500000 : 20), 0);
          std::generate(part.begin(), part.end(), [&] { return static_cast<char>(random()); });
          bytes += part;
          for (const char c : encoded(part))
            text += random() % 7 == 0 ? std::string{'\n', ' ', c} : std::string{c};
        }
      check(vem::decode_base64_pieces(text) == bytes, "the data come back");
      total += bytes.size();
    }
  print(total, " random bytes come back");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
