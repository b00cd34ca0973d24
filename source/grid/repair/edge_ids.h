#ifndef dealvem_grid_repair_edge_ids_h
#define dealvem_grid_repair_edge_ids_h

#include "base/disjoint_sets.h"
#include "grid/repair/mesh_checks.h"

namespace dealvem::internal
{
  /// Give each face, inner ones too, the id that @p data lists for it. Of several, the last counts
  /// unless the options prefer another.
  void
  assign_edge_ids(const PolygonalMeshData<2>  &data,
                  const MeshSource            &source,
                  const MeshRepairOptions     &options,
                  const std::vector<OpenFace> &boundary,
                  DisjointSets                &welds,
                  WholeMesh                   &mesh);

  /// Turn the ids of inner faces into interface ids, on both their sides.
  void
  separate_interface_ids(const std::vector<OpenFace> &boundary, WholeMesh &mesh);
} // namespace dealvem::internal

#endif
