#include <dealvem/grid/grid_in.h>

#include "grid/formats/parsed_file.h"

namespace dealvem::PolygonalGridIn
{
  template <int dim>
  MeshRepairs
  read(PolygonalTriangulation<dim> &mesh, const std::string &path, const MeshRepairOptions &options)
  {
    return internal::ParsedFile(mesh.get_communicator(), path, options).move_into(mesh);
  }

  template MeshRepairs
  read(PolygonalTriangulation<2> &, const std::string &, const MeshRepairOptions &);
  template MeshRepairs
  read(PolygonalTriangulation<3> &, const std::string &, const MeshRepairOptions &);
} // namespace dealvem::PolygonalGridIn
