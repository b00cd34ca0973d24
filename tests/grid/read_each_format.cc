// Each format, in each encoding and spelling. Half a file is refused.

#include <boost/algorithm/string.hpp>

#include "grid/sample_mesh.h"
#include "tests.h"

std::string
as_utf16(const std::string &text, const bool big_endian)
{
  std::string wide = big_endian ? "\xfe\xff" : "\xff\xfe";
  for (const char c : text)
    wide += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return wide;
}

void
samples()
{
  using boost::algorithm::replace_all_copy;
  unsigned int n_samples = 0;
  Mesh         mesh;
  for (const auto &entry : std::set<std::filesystem::directory_entry>(
         std::filesystem::directory_iterator(TEST_DATA "/formats"), {}))
    {
      const std::string name = entry.path().filename(),
                        text = concat(std::ifstream(entry.path(), std::ios::binary).rdbuf());
      read_text(mesh, name, text);
      check_sample(mesh, name);
      ++n_samples;
      print(name, ": ", describe(mesh));
      if (name.find("ids") != std::string::npos)
        check(mesh.cell(1)->material_id() == 7 && mesh.cell(0)->face(0)->boundary_id() == 3,
              name + " keeps its ids");
      if (name.find("binary") == std::string::npos)
        for (const std::string &variant : {"\xef\xbb\xbf" + text,
                                           as_utf16(text, false),
                                           as_utf16(text, true),
                                           replace_all_copy(text, "\n", "\r\n"),
                                           replace_all_copy(text, "\n", "\r"),
                                           replace_all_copy(text, " ", "\t "),
                                           replace_all_copy(text, "\n", "\n\n"),
                                           replace_all_copy(text, "1.5", "+0.15D+01"),
                                           boost::algorithm::to_upper_copy(text)})
          {
            read_text(mesh, boost::algorithm::to_upper_copy(name), variant);
            check_sample(mesh, "a variant of " + name);
          }
      // Half a file is refused. OBJ has no counts, but then it has no faces either.
      check_refused([&] { read_text(mesh, name, text.substr(0, text.size() / 2)); }, name + ": ");
      check_sample(mesh, "the mesh after a refusal");
    }
  check(n_samples >= 14, "all samples are there");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, samples);
}
