#ifndef dealvem_app_input_mesh_input_h
#define dealvem_app_input_mesh_input_h

#include <dealvem/grid/polygonal_triangulation.h>

#include "app/input/settings.h"
#include "grid/formats/parsed_file.h"

namespace dealvem::app
{
  /// The mesh that the settings name. A file is parsed at once, since its contents give the
  /// dimension. Collective.
  class MeshInput
  {
  public:
    explicit MeshInput(const Settings &settings, MeshRepairOptions options = {});

    unsigned int
    dimension() const;

    /// Generate or check the mesh, and set its boundary ids and walls.
    template <int dim>
    MeshRepairs
    move_into(PolygonalTriangulation<dim> &mesh);

  private:
    const Settings                     &settings;
    std::optional<internal::ParsedFile> file;
  };

  /// Fail now, and not after the work, if the file of this @p flag cannot be written, or would
  /// replace the mesh file. It must have one of the @p extensions, if there are any.
  void
  check_output(const Settings                 &settings,
               const std::vector<std::string> &extensions,
               const std::string              &flag = "output");
} // namespace dealvem::app

#endif
