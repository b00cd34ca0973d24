#include <dealvem/grid/grid_in.h>

#include <filesystem>
#include <fstream>

#include "base/output_file.h"
#include "grid/distribution.h"
#include "grid/formats/file_mesh.h"
#include "grid/formats/tokenizer.h"
#include "grid/mesh_access.h"
#include "grid/mesh_repair.h"

namespace dealvem::PolygonalGridIn
{
  using namespace internal;

  namespace
  {
    std::string
    read_contents(const std::string &path)
    {
      std::error_code      error;
      const std::uintmax_t size = std::filesystem::file_size(path, error);
      require(!error, "cannot open the file: ", error.message(), '.');
      require(size > 0, "the file is empty.");
      std::ifstream in(path, std::ios::binary);
      std::string   contents(in ? size : 0, '\0');
      require(in.read(contents.data(), static_cast<std::streamsize>(contents.size())).good(),
              "cannot read the file: ",
              std::strerror(errno),
              '.');
      return contents;
    }

    FileMesh
    parse_file(const std::string &path)
    {
      const std::string extension = extension_of(path);
      if (extension == ".mat")
        return parse_matlab(read_contents(path), path);
      const std::string text = decode_text(read_contents(path));

      struct Format
      {
        const char *extension, *start;
        FileMesh (*parse)(std::string_view);
      };

      const std::array<Format, 10> formats = {{{".off", "off", parse_off},
                                               {".obj", "v ", parse_obj},
                                               {".ply", "ply", parse_ply},
                                               {".typ1", "vertices", parse_fvca},
                                               {".typ2", "vertices", parse_fvca},
                                               {".vtk", "# vtk", parse_legacy_vtk},
                                               {".vtu", "<?xml", parse_vtk_xml},
                                               {".vtp", "<vtkfile", parse_vtk_xml},
                                               {".msh", "$", parse_gmsh},
                                               {".gmsh", "$", parse_gmsh}}};
      for (const Format &format : formats)
        if (extension == format.extension)
          return format.parse(text);
      for (const std::string &start : {to_lower(text.substr(0, 16)), Tokenizer(text).peek() + ' '})
        for (const Format &format : formats)
          if (start.rfind(format.start, 0) == 0)
            return format.parse(text);
      require(extension == ".txt" || extension == ".dat",
              "the format is not known. Use one of the extensions .off .obj .ply .typ1 .typ2 .vtk "
              ".vtu .vtp .msh .mat .txt");
      return parse_polymesher(text);
    }
  } // namespace

  template <int dim>
  MeshRepairs
  read(PolygonalTriangulation<dim> &mesh, const std::string &path, const MeshRepairOptions &options)
  {
    return create_from_root(MeshAccess::storage(mesh), [&](MeshRepairs &repairs) {
      try
        {
          FileMesh file = parse_file(path);
          file.flatten(repairs);
          return repair_and_check(file.data, file.source, options, repairs);
        }
      catch (const ExcVEM &error)
        {
          fail(path, ": ", error.what());
        }
      catch (const std::bad_alloc &)
        {
          fail(path, ": there is not enough memory to read the file.");
        }
    });
  }

  template MeshRepairs
  read(PolygonalTriangulation<2> &, const std::string &, const MeshRepairOptions &);
} // namespace dealvem::PolygonalGridIn
