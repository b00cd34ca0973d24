#ifndef dealvem_grid_repair_hanging_vertices_h
#define dealvem_grid_repair_hanging_vertices_h

#include "grid/repair/mesh_checks.h"

namespace dealvem::internal
{
  /// Add to each of the open @p faces the vertices that hang on it, and bring the faces up to date.
  void
  insert_hanging_vertices(CellList                &cells,
                          std::vector<OpenFace>   &faces,
                          const Tolerances        &tolerances,
                          const MeshSource        &source,
                          const MeshRepairOptions &options,
                          MeshRepairs             &repairs);
} // namespace dealvem::internal

#endif
