#ifndef dealvem_app_mesh_input_h
#define dealvem_app_mesh_input_h

#include <dealvem/grid/polygonal_triangulation.h>

#include "app/settings.h"

namespace dealvem::app
{
  /// Generate or read the mesh that the settings name, and set its boundary ids.
  MeshRepairs
  load_mesh(const Settings            &settings,
            PolygonalTriangulation<2> &mesh,
            MeshRepairOptions          options = {});

  /// Fail now, and not after the work, if --output has none of the @p extensions , cannot be
  /// written, or would replace the mesh file.
  void
  check_output(const Settings &settings, const std::vector<std::string> &extensions);
} // namespace dealvem::app

#endif
