#ifndef dealvem_grid_formats_foam_poly_mesh_h
#define dealvem_grid_formats_foam_poly_mesh_h

#include "grid/formats/common/parsers.h"

namespace dealvem::internal
{
  /// A polyMesh folder: a whole mesh, or one processor's or region's part of it.
  struct PolyMeshPart
  {
    MeshFolder files;
    /// Empty if the case has no regions.
    std::string region = {};
  };

  /// One mesh of all @p parts. Patches get the boundary ids 1, 2, ... in their order, and face
  /// zones the next ones. Regions, and then cell zones, get the material ids 1, 2, ... A name has
  /// one id in all parts.
  FileMesh
  parse_poly_meshes(const std::vector<PolyMeshPart> &parts);

  /// The number of cells.
  std::size_t
  count_foam_cells(const MeshFolder &files);
} // namespace dealvem::internal

#endif
