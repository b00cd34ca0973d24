#ifndef dealvem_grid_formats_libraries_med_fields_h
#define dealvem_grid_formats_libraries_med_fields_h

#include "grid/formats/libraries/container.h"
#include "grid/formats/libraries/element_mesh.h"

namespace dealvem::internal
{
  /// The cells of one type, or the vertices.
  struct MedRange
  {
    std::size_t first = 0, size = 0;
  };

  /// The places of the time steps below a @p place, the earliest first.
  std::vector<std::string>
  med_steps(Container &file, const std::string &place);

  /// Keep the last step of each field of the mesh @p mesh_name. The @p ranges have the names that
  /// fields use: "NOE" for the vertices, and for example "MAI.TE4".
  void
  read_med_fields(Container                             &file,
                  const std::string                     &mesh_name,
                  const std::map<std::string, MedRange> &ranges,
                  ElementMesh                           &mesh);
} // namespace dealvem::internal

#endif
