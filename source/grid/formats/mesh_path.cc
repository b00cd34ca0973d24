#include <charconv>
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

    /// The polyMesh folders of an OpenFOAM case's times, the latest first.
    std::vector<Path>
    meshes_of_times(const Path &folder)
    {
      std::map<double, Path, std::greater<>> by_time;
      std::error_code                        error;
      for (std::filesystem::directory_iterator entry(folder.empty() ? "." : folder, error), end;
           entry != end;
           entry.increment(error))
        {
          const std::string name = entry->path().filename().string();
          double            time = 0;
          if (const std::optional<Path> mesh = find_entry(entry->path(), "polyMesh");
              mesh &&
              std::from_chars(name.data(), name.data() + name.size(), time).ptr ==
                name.data() + name.size() &&
              std::isfinite(time))
            by_time[time] = *mesh;
        }
      std::vector<Path> meshes;
      meshes.reserve(by_time.size());
      for (const auto &entry : by_time)
        meshes.push_back(entry.second);
      return meshes;
    }

    /// An OpenFOAM case has its first mesh in constant/polyMesh. A later time has the files that
    /// changed: all after snappyHexMesh, or the points alone of a moving mesh.
    FileMesh
    parse_folder(Path folder)
    {
      if (find_entry(folder, "Cell0Ds.csv"))
        return parse_polydim(files_in(folder));
      std::vector<Path> meshes = meshes_of_times(folder);
      for (const char *name : {"constant", "polyMesh"})
        folder = find_entry(folder, name).value_or(folder);
      meshes.push_back(folder);
      // The zones of an older mesh do not fit newer faces.
      const auto latest_with = [&](const std::string &name) {
        return std::find_if(meshes.begin(), meshes.end() - 1, [&](const Path &mesh) {
          return find_entry(mesh, name) ||
                 (name.find("Zones") != std::string::npos && find_entry(mesh, "faces"));
        });
      };
      const Path &latest = *std::min(latest_with("points"), latest_with("faces"));
      require(find_entry(latest, "points") || find_entry(latest, "faces") ||
                find_entry(latest, "owner"),
              "this is a folder, but has neither OpenFOAM's polyMesh (points, faces, owner, "
              "neighbour, boundary) nor PolyDiM's Cell0Ds.csv.");
      FileMesh mesh = parse_open_foam(
        {[&](const std::string &name) { return files_in(*latest_with(name)).find(name); }});
      if (latest != folder && find_entry(folder, "points"))
        mesh.warn("The mesh is that of the latest time, ",
                  latest.parent_path().filename().string(),
                  ". For another, name its polyMesh folder.");
      return mesh;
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
