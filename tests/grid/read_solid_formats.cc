// One mesh, a cube under a roof, in each format, encoding and spelling. A file that is cut off
// never gives another in silence.

#include <boost/algorithm/string.hpp>

#include "grid/text_variants.h"
#include "solid_meshes.h"

using HouseFiles = std::map<std::string, std::string>;

/// Writes the @p files into a fresh folder.
MeshRepairs
read_house(Solid &mesh, const HouseFiles &files, const std::string &entry)
{
  std::filesystem::remove_all("house");
  for (const auto &[name, contents] : files)
    {
      std::filesystem::create_directories(std::filesystem::path("house/" + name).parent_path());
      std::ofstream("house/" + name, std::ios::binary) << contents;
    }
  MeshRepairOptions options;
  options.print_warnings = false;
  return PolygonalGridIn::read(mesh, "house/" + entry, options);
}

bool
is_the_house(const Solid &mesh)
{
  const MeshStatistics statistics = PolygonalGridTools::statistics(mesh);
  return describe(mesh) == "2 cells, 10 faces, 17 edges, 10 vertices" &&
         std::abs(statistics.volume - 1.25) + std::abs(statistics.area - 5.5 - std::sqrt(2.)) <
           1e-14;
}

/// The name says which ids the format has.
void
check_house(const HouseFiles &files, const std::string &entry, const std::string &what)
{
  Solid             mesh;
  const MeshRepairs repairs = read_house(mesh, files, entry);
  check(is_the_house(mesh) && repairs.warnings.empty(), what + " is the house");
  const char kind = boost::algorithm::to_lower_copy(entry)[0];
  check(kind == 'p' || (mesh.cell(0)->material_id() == 1 && mesh.cell(1)->material_id() == 2),
        what + " keeps its materials");
  for (const auto &face : mesh.cell(0)->face_iterators())
    check(kind != 'i' || (face->boundary_id() == 1) == (face->center()[2] == 0),
          what + " keeps the floor's id");
}

void
check_cuts(const HouseFiles &files, const std::string &entry)
{
  Solid mesh;
  for (const auto &[name, contents] : files)
    // Nothing shows that the very last number has lost its decimals.
    for (std::size_t size = 0; size + 3 < contents.size(); size += 3)
      try
        {
          HouseFiles cut = files;
          cut[name].resize(size);
          check(!read_house(mesh, cut, entry).warnings.empty() || is_the_house(mesh),
                concat(name, " cut at ", size));
        }
      catch (const ExcVEM &error)
        {
          check(boost::algorithm::starts_with(error.what(), "house/" + entry),
                "the message names the file");
        }
}

void
test()
{
  namespace fs = std::filesystem;
  for (const fs::path &folder : std::set<fs::path>(fs::directory_iterator(TEST_DATA "/houses"), {}))
    {
      const std::string
        format = folder.filename(),
        entry  = std::set<fs::path>(fs::directory_iterator(folder), {}).begin()->filename();
      HouseFiles files;
      for (const fs::directory_entry &file : fs::recursive_directory_iterator(folder))
        if (file.is_regular_file())
          files[file.path().lexically_relative(folder)] =
            concat(std::ifstream(file.path(), std::ios::binary).rdbuf());
      check_house(files, entry, format);
      for (unsigned int k = 0;
           k < text_variants("").size() && format.find("binary") == std::string::npos;
           ++k)
        {
          HouseFiles variant;
          for (const auto &[name, contents] : files)
            variant[boost::algorithm::to_upper_copy(name)] = text_variants(contents)[k];
          check_house(
            variant, boost::algorithm::to_upper_copy(entry), concat("variant ", k, " of ", format));
        }
      check_cuts(files, entry);
      Solid mesh;
      print(format,
            ": ",
            boost::algorithm::join(read_house(mesh, files, entry).descriptions(), "; "),
            '.');
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
