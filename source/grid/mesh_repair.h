#ifndef dealvem_grid_mesh_repair_h
#define dealvem_grid_mesh_repair_h

#include <dealvem/grid/polygonal_mesh_data.h>

#include "grid/mesh_checks.h"

namespace dealvem::internal
{
  /// Repair what is unambiguous and refuse the rest. Cells and vertices keep their order.
  CellList
  repair_and_check(const PolygonalMeshData<2> &data,
                   const MeshSource           &source,
                   const MeshRepairOptions    &options,
                   MeshRepairs                &repairs);
} // namespace dealvem::internal

#endif
