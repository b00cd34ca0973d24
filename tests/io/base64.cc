// Base64 against known values, and random data in pieces with white space and recurring padding.

#include "io/base64.h"
#include "tests.h"

namespace vem = dealvem::internal;

std::string
encoded(const std::string &bytes)
{
  std::ostringstream out;
  vem::write_base64(out, bytes.data(), bytes.size());
  return out.str();
}

void
test()
{
  for (const auto &[bytes, text] :
       {std::pair("V", "Vg=="), {"VE", "VkU="}, {"VEM", "VkVN"}, {"\xfb\xff\xfe", "+//+"}})
    {
      check(encoded(bytes) == text && vem::Base64Reader(text).read(std::strlen(bytes)) == bytes,
            concat(text, " goes both ways"));
      print(encoded(bytes));
    }
  check(vem::Base64Reader("VkU</a>").read(2) == "VE", "padding may be missing");
  show_refusal([] { vem::Base64Reader("VkU=").read(3); }, "cut off");
  show_refusal([] { vem::Base64Reader("Vk*N").read(3); }, "not valid");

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
      vem::Base64Reader reader(text);
      std::string       decoded;
      while (decoded.size() < bytes.size())
        decoded += reader.read(1 + random() % (bytes.size() - decoded.size()));
      check(decoded == bytes, "the data come back");
      total += bytes.size();
    }
  print(total, " random bytes come back");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
