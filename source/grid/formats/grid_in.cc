#include <dealvem/grid/grid_in.h>

#include "base/instantiation.h"
#include "grid/formats/parsed_file.h"

namespace dealvem::PolygonalGridIn
{
  template <int dim>
  MeshRepairs
  read(PolygonalTriangulation<dim> &mesh, const std::string &path, const MeshRepairOptions &options)
  {
    return internal::ParsedFile(mesh.get_communicator(), path, options).move_into(mesh);
  }

  DEALVEM_INSTANTIATE(read);
} // namespace dealvem::PolygonalGridIn
