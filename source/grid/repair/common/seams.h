#ifndef dealvem_grid_repair_common_seams_h
#define dealvem_grid_repair_common_seams_h

#include "grid/repair/common/listed_cells.h"
#include "grid/repair/common/mesh_checks.h"

namespace dealvem::internal
{
  /**
   * Warn if welding has joined cells across a face at which the lists give each its own vertices,
   * since that may have been a crack. `welded[v]` is what the vertex v of the @p data has become.
   */
  template <int dim>
  void
  warn_of_seams(const PolygonalMeshData<dim>    &data,
                const MeshSource                &source,
                const std::vector<unsigned int> &welded,
                WholeMesh<dim>                  &mesh);
} // namespace dealvem::internal

#endif
