#ifndef dealvem_grid_repair_mesh_repair_h
#define dealvem_grid_repair_mesh_repair_h

#include <dealvem/grid/polygonal_mesh_data.h>

#include "grid/repair/mesh_checks.h"
#include "grid/solid_list.h"

namespace dealvem::internal
{
  /// Repair what is unambiguous and refuse the rest. Cells and vertices keep their order.
  WholeMesh
  repair_and_check(const PolygonalMeshData<2> &data,
                   const MeshSource           &source,
                   const MeshRepairOptions    &options);
  WholeMeshOf<SolidList>
  repair_and_check(const PolygonalMeshData<3> &data,
                   const MeshSource           &source,
                   const MeshRepairOptions    &options);
} // namespace dealvem::internal

#endif
