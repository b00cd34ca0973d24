#ifndef dealvem_grid_repair_common_periodic_links_h
#define dealvem_grid_repair_common_periodic_links_h

#include "grid/repair/common/mesh_checks.h"

namespace dealvem::internal
{
  /// Complete MeshIdNames::periodic_boundaries of a repaired @p mesh: add the sides that the links
  /// of its @p source join, and drop the pairs that are no boundary any more.
  template <int dim>
  void
  name_periodic_sides(const PolygonalMeshData<dim> &data,
                      const MeshSource             &source,
                      const MeshRepairOptions      &options,
                      WholeMesh<dim>               &mesh);
} // namespace dealvem::internal

#endif
