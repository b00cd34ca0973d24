#include <charconv>

#include "grid/formats/foam/poly_mesh.h"

namespace dealvem::internal
{
  namespace
  {
    using Folder = std::filesystem::path;

    /// The entries of a @p folder whose names are the @p prefix and a number, by that number.
    std::map<double, Folder>
    numbered_entries(const Folder &folder, const std::string &prefix)
    {
      std::map<double, Folder> entries;
      std::error_code          error;
      for (std::filesystem::directory_iterator entry(folder.empty() ? "." : folder, error), end;
           entry != end;
           entry.increment(error))
        {
          const std::string name = entry->path().filename().string();
          if (double number = 0;
              name.size() > prefix.size() && starts_with(name, prefix) &&
              std::from_chars(&name[prefix.size()], name.data() + name.size(), number).ptr ==
                name.data() + name.size() &&
              std::isfinite(number))
            entries[number] = entry->path();
        }
      return entries;
    }

    /// A case has its first mesh in constant/polyMesh, or a region's in constant/REGION/polyMesh. A
    /// later time has the files that changed: all after snappyHexMesh, or the points alone of a
    /// moving mesh.
    class MeshHistory
    {
    public:
      MeshHistory(Folder folder, const std::string &region)
      {
        for (const auto &[time, place] : numbered_entries(folder, ""))
          if (const std::optional<Folder> mesh = find_entry(place / region, "polyMesh"))
            meshes.insert(meshes.begin(), *mesh);
        folder = find_entry(folder, "constant").value_or(folder) / region;
        meshes.push_back(find_entry(folder, "polyMesh").value_or(folder));
      }

      bool
      exists() const
      {
        return find_entry(latest(), "points") || find_entry(latest(), "faces") ||
               find_entry(latest(), "owner");
      }

      /// The time of the mesh, if that replaces an earlier one.
      std::optional<std::string>
      later_time(const std::string &region) const
      {
        if (latest() == meshes.back() || !find_entry(meshes.back(), "points"))
          return std::nullopt;
        return (region.empty() ? latest() : latest().parent_path())
          .parent_path()
          .filename()
          .string();
      }

      /// Messages name a file with the @p stem before it.
      MeshFolder
      files(const std::string &stem = "") const
      {
        return {[history = *this](const std::string &name) {
                  return files_in(*history.latest_with(name)).find(name);
                },
                stem};
      }

    private:
      /// The zones of an older mesh do not fit newer faces.
      std::vector<Folder>::const_iterator
      latest_with(const std::string &name) const
      {
        return std::find_if(meshes.begin(), meshes.end() - 1, [&](const Folder &mesh) {
          return find_entry(mesh, name) ||
                 (name.find("Zones") != std::string::npos && find_entry(mesh, "faces"));
        });
      }

      const Folder &
      latest() const
      {
        return *std::min(latest_with("points"), latest_with("faces"));
      }

      /// The latest first.
      std::vector<Folder> meshes;
    };

    /// The meshes of a case, or of some of its processors.
    struct CaseParts
    {
      void
      add(const Folder &folder, const std::string &stem)
      {
        const Folder             constant = find_entry(folder, "constant").value_or(folder);
        std::set<std::string>    regions;
        std::map<double, Folder> places                  = numbered_entries(folder, "");
        places[-std::numeric_limits<double>::infinity()] = constant;
        std::error_code error;
        for (const auto &[time, place] : places)
          for (std::filesystem::directory_iterator entry(place, error), end;
               place != folder && entry != end;
               entry.increment(error))
            if (const std::string name = entry->path().filename().string();
                find_entry(entry->path(), "polyMesh") && MeshHistory(folder, name).exists())
              regions.insert(name);

        // Beside a whole mesh, regions are what it was split into, or else films and shells that
        // lie on it.
        if (MeshHistory(folder, "").exists() &&
            (regions.size() < 2 || !find_entry(constant, "regionProperties")))
          {
            if (!regions.empty())
              notes.insert(concat("The mesh of the region '",
                                  *regions.begin(),
                                  "' is not used. To read it, name its polyMesh folder."));
            regions = {""};
          }
        for (const std::string &region : regions)
          {
            const MeshHistory history(folder, region);
            parts.push_back(
              {history.files(region.empty() ? stem : concat(stem, region, '/')), region});
            if (const std::optional<std::string> time = history.later_time(region))
              notes.insert(concat("The mesh is that of the latest time, ",
                                  *time,
                                  ". For another, name its polyMesh folder."));
          }
      }

      std::size_t
      n_cells() const
      {
        std::size_t n = 0;
        for (const PolyMeshPart &part : parts)
          n += count_foam_cells(part.files);
        return n;
      }

      std::vector<PolyMeshPart> parts;
      std::set<std::string>     notes;
    };
  } // namespace

  FileMesh
  parse_foam_case(const Folder &folder)
  {
    CaseParts whole, decomposed;
    whole.add(folder, "");
    double next = 0;
    for (const auto &[number, place] : numbered_entries(folder, "processor"))
      {
        const std::size_t n_before = decomposed.parts.size();
        decomposed.add(place, place.filename().string() + '/');
        next += number == next && decomposed.parts.size() > n_before ? 1 : 0;
        if (next != number + 1 && !decomposed.parts.empty())
          {
            require(!whole.parts.empty(), "the mesh of processor", next, " is missing.");
            decomposed = {};
            break;
          }
      }

    // After snappyHexMesh in parallel, the case itself still has the background mesh.
    const bool takes_processors =
      !decomposed.parts.empty() && (whole.parts.empty() || whole.n_cells() != decomposed.n_cells());
    if (takes_processors && !whole.parts.empty())
      decomposed.notes.insert("The mesh is that of the processor folders. The case also has "
                              "another one: to read that, name its polyMesh folder.");
    const CaseParts &chosen      = takes_processors ? decomposed : whole;
    const bool       is_collated = !numbered_entries(folder, "processors").empty();
    require(!chosen.parts.empty() || !is_collated,
            "the case is decomposed in the collated format, which cannot be read. "
            "reconstructParMesh joins its parts.");
    require(!chosen.parts.empty(),
            "this is a folder, but has neither OpenFOAM's polyMesh (points, faces, owner, "
            "neighbour, boundary) nor PolyDiM's Cell0Ds.csv.");
    FileMesh mesh = parse_poly_meshes(chosen.parts);
    for (const std::string &note : chosen.notes)
      mesh.warn(note);
    if (is_collated)
      mesh.warn("The collated processors folder is not used. If it has a newer mesh, run "
                "reconstructParMesh.");
    return mesh;
  }
} // namespace dealvem::internal
