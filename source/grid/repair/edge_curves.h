#ifndef dealvem_grid_repair_edge_curves_h
#define dealvem_grid_repair_edge_curves_h

#include "base/disjoint_sets.h"
#include "grid/repair/mesh_checks.h"

namespace dealvem::internal
{
  /// Give each face of the repaired @p mesh the curve and the manifold id that @p data lists for
  /// it.
  void
  assign_edge_curves(const PolygonalMeshData<2> &data,
                     const MeshSource           &source,
                     DisjointSets               &welds,
                     WholeMesh                  &mesh);

  /// Throws if a curve makes a cell cross itself or reach into another.
  void
  check_curves(const CellList              &cells,
               const std::vector<OpenFace> &boundary,
               const Tolerances            &tolerances,
               const MeshSource            &source);
} // namespace dealvem::internal

#endif
