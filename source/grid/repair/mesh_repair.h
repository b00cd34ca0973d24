#ifndef dealvem_grid_repair_mesh_repair_h
#define dealvem_grid_repair_mesh_repair_h

#include <dealvem/grid/polygonal_mesh_data.h>

#include "grid/repair/common/mesh_checks.h"

namespace dealvem::internal
{
  /// Repair what is unambiguous and refuse the rest. Cells keep their order, and in 2D the vertices
  /// too.
  template <int dim>
  WholeMesh<dim>
  repair_and_check(const PolygonalMeshData<dim> &all_data,
                   const MeshSource             &whole_source,
                   const MeshRepairOptions      &options);
} // namespace dealvem::internal

#endif
