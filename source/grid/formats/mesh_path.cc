#include <filesystem>

#include "grid/formats/mesh_path.h"
#include "grid/formats/parsers.h"
#include "io/output_file.h"

namespace dealvem::internal
{
  namespace
  {
    using Path = std::filesystem::path;

    /// The entry of a @p folder with this @p name, or else with it in another letter case, or
    /// gzipped.
    std::optional<Path>
    find_entry(const Path &folder, const std::string &name)
    {
      std::error_code error;
      for (const std::string &spelling : {name, name + ".gz"})
        {
          if (std::filesystem::exists(folder / spelling, error))
            return folder / spelling;
          for (std::filesystem::directory_iterator entry(folder.empty() ? "." : folder, error), end;
               entry != end;
               entry.increment(error))
            if (to_lower(entry->path().filename().string()) == to_lower(spelling))
              return entry->path();
        }
      return std::nullopt;
    }

    MeshFolder
    files_in(const Path &folder, const std::string &stem = "")
    {
      return {[folder, stem](const std::string &name) {
                const std::optional<Path> path = find_entry(folder, stem + name);
                return path ? std::optional(read_text(*path)) : std::nullopt;
              },
              stem};
    }

    /// An OpenFOAM case has its mesh in constant/polyMesh.
    FileMesh
    parse_folder(Path folder)
    {
      if (find_entry(folder, "Cell0Ds.csv"))
        return parse_polydim(files_in(folder));
      for (const char *name : {"constant", "polyMesh"})
        folder = find_entry(folder, name).value_or(folder);
      require(find_entry(folder, "points") || find_entry(folder, "faces") ||
                find_entry(folder, "owner"),
              "this is a folder, but has neither OpenFOAM's polyMesh (points, faces, owner, "
              "neighbour, boundary) nor PolyDiM's Cell0Ds.csv.");
      return parse_open_foam(files_in(folder));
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
