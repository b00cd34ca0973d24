// Each format, in each encoding and spelling. Half a file is refused.

#include <boost/algorithm/string.hpp>

#include "grid/sample_mesh.h"
#include "grid/text_variants.h"
#include "tests.h"

void
samples()
{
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
        for (const std::string &variant : text_variants(text))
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
