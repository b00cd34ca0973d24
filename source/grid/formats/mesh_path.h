#ifndef dealvem_grid_formats_mesh_path_h
#define dealvem_grid_formats_mesh_path_h

#include "grid/formats/common/file_mesh.h"

namespace dealvem::internal
{
  /// Parse a file, which may be gzipped, or the folder of a format with several files, or one of
  /// those.
  FileMesh
  parse_mesh_at(const std::string &path, const MeshRepairOptions &options);
} // namespace dealvem::internal

#endif
