#include <filesystem>
#include <fstream>

#include "grid/formats/libraries/container_headers.h"
#include "grid/formats/libraries/library_formats.h"
#include "io/output_file.h"

namespace dealvem::internal
{
  namespace
  {
    enum class LibraryFormat
    {
      none,
      exodus,
      med,
      cgns
    };

    LibraryFormat
    library_format_of(const std::string &extension)
    {
      for (const char *known : {".e", ".exo", ".ex2", ".exii", ".exoii", ".exodus", ".g", ".gen"})
        if (extension == known)
          return LibraryFormat::exodus;
      return extension == ".med" || extension == ".rmed" ? LibraryFormat::med :
             extension == ".cgns"                        ? LibraryFormat::cgns :
                                                           LibraryFormat::none;
    }

    const char *
    name_of(const LibraryFormat format)
    {
      return format == LibraryFormat::exodus ? "Exodus II" :
             format == LibraryFormat::med    ? "MED" :
                                               "CGNS";
    }

    /// HDF5 is the container of all three.
    LibraryFormat
    format_in_hdf5([[maybe_unused]] const std::string &path, const LibraryFormat by_extension)
    {
#if defined(DEALVEM_WITH_MED) || defined(DEALVEM_WITH_CGNS)
      // Listing all names also finds damage that would crash netCDF.
      const std::vector<std::string> names = open_hdf5(path)->children("");
      const auto                     has   = [&](const char *name) {
        return std::count(names.begin(), names.end(), name) > 0;
      };
      if (has("INFOS_GENERALES") || has("ENS_MAA"))
        return LibraryFormat::med;
      if (has("CGNSLibraryVersion") || has("Base"))
        return LibraryFormat::cgns;
      if (has("num_nodes"))
        return LibraryFormat::exodus;
      require(by_extension != LibraryFormat::none,
              "this is a file of HDF5, but its contents are not Exodus II, MED or CGNS.");
#endif
      return by_extension == LibraryFormat::none ? LibraryFormat::exodus : by_extension;
    }
  } // namespace

  std::optional<FileMesh>
  parse_by_library(const std::string &path)
  {
    std::error_code error;
    if (!std::filesystem::is_regular_file(path, error) || std::filesystem::is_empty(path, error))
      return std::nullopt;
    std::ifstream in(path, std::ios::binary);
    if (!in)
      return std::nullopt;
    const ContainerKind kind      = check_container(in);
    const bool          is_packed = extension_of(path) == ".gz";
    LibraryFormat       format    = library_format_of(
      extension_of(is_packed ? std::filesystem::path(path).stem().string() : path));
    if (kind == ContainerKind::none)
      {
        if (format == LibraryFormat::none)
          return std::nullopt;
        require(!is_packed, "a file of ", name_of(format), " must be unpacked first.");
        fail("the file has the extension of ",
             name_of(format),
             ", but does not begin as such a file does. It is cut off, or has another format.");
      }

    format = kind == ContainerKind::classic_netcdf ? LibraryFormat::exodus :
             kind == ContainerKind::adf            ? LibraryFormat::cgns :
                                                     format_in_hdf5(path, format);
#ifdef DEALVEM_WITH_EXODUS
    if (format == LibraryFormat::exodus)
      return parse_exodus(*open_netcdf(path, "time_step"));
#endif
#ifdef DEALVEM_WITH_MED
    if (format == LibraryFormat::med)
      return parse_med(*open_hdf5(path));
#endif
#ifdef DEALVEM_WITH_CGNS
    if (format == LibraryFormat::cgns)
      return parse_cgns(*(kind == ContainerKind::adf ? open_adf(path) : open_hdf5(path)));
#endif
    fail("this build of dealvem cannot read ",
         name_of(format),
         ". Install ",
         format == LibraryFormat::exodus ?
           "netCDF (in Debian, libnetcdf-dev), and configure with -DDEALVEM_WITH_EXODUS=ON." :
         format == LibraryFormat::med ?
           "HDF5 (in Debian, libhdf5-dev), and configure with -DDEALVEM_WITH_MED=ON." :
           "libcgns and HDF5 (in Debian, libcgns-dev and libhdf5-dev), and configure with "
           "-DDEALVEM_WITH_CGNS=ON.");
  }
} // namespace dealvem::internal
