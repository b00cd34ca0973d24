#include <dealvem/grid/grid_in.h>

#include "grid/distribution.h"
#include "grid/formats/parsers.h"
#include "grid/mesh_access.h"
#include "io/output_file.h"

namespace dealvem::PolygonalGridIn
{
  using namespace internal;

  namespace
  {
    FileMesh
    parse_file(const std::string &path, const MeshRepairOptions &options)
    {
      const std::string extension = extension_of(path);
      const std::string text =
        extension == ".mat" ? read_whole_file(path) : decode_text(read_whole_file(path));
      return choose_parser(extension, text)({text, path, options});
    }
  } // namespace

  template <int dim>
  MeshRepairs
  read(PolygonalTriangulation<dim> &mesh, const std::string &path, const MeshRepairOptions &options)
  {
    return create_from_root(MeshAccess::storage(mesh), [&] {
      try
        {
          return parse_file(path, options).finish(options);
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
