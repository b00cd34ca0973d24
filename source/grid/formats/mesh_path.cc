#include <filesystem>

#include "grid/formats/common/parsers.h"
#include "grid/formats/format_table.h"
#include "grid/formats/libraries/library_formats.h"
#include "grid/formats/mesh_path.h"
#include "io/output_file.h"

namespace dealvem::internal
{
  namespace
  {
    using Path = std::filesystem::path;

    FileMesh
    parse_folder(const Path &folder)
    {
      return find_entry(folder, "Cell0Ds.csv") ? parse_polydim(files_in(folder)) :
                                                 parse_foam_case(folder);
    }
  } // namespace

  FileMesh
  parse_mesh_at(const std::string &path, const MeshRepairOptions &options)
  {
    std::error_code error;
    if (std::filesystem::is_directory(path, error))
      return parse_folder(path);
    if (extension_of(path) == ".mat")
      return parse_matlab({read_whole_file(path), path, options});
    if (std::optional<FileMesh> mesh = parse_by_library(path))
      return std::move(*mesh);
    const Path plain  = extension_of(path) == ".gz" ? Path(path).replace_extension() : Path(path),
               folder = plain.parent_path();
    const std::string extension = extension_of(plain), name = to_lower(plain.filename().string());
    if (std::filesystem::exists(path, error))
      {
        if (extension == ".ele" || extension == ".node")
          return parse_node_ele(files_in(folder, plain.stem()));
        if (extension == ".foam" || name == "points" || name == "faces" || name == "owner" ||
            (extension == ".csv" && starts_with(name, "cell")))
          return parse_folder(folder);
      }
    require(extension != ".mat", "a MAT-file must be unpacked first.");
    const std::string text = read_text(path);
    return choose_parser(extension, text)({text, path, options});
  }
} // namespace dealvem::internal
