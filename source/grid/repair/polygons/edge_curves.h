#ifndef dealvem_grid_repair_polygons_edge_curves_h
#define dealvem_grid_repair_polygons_edge_curves_h

#include "grid/repair/polygons/open_faces.h"

namespace dealvem::internal
{
  /// Give each face of the repaired @p mesh the curve and the manifold id that the @p listed cells
  /// give it.
  void
  assign_edge_curves(const CellsInRepair<2> &listed, WholeMesh<2> &mesh);

  /// Throws if a curve makes one of the @p cells cross itself or reach into another.
  void
  check_curves(const CellsInRepair<2>      &listed,
               const CellComplex<2>        &cells,
               const std::vector<OpenFace> &boundary);
} // namespace dealvem::internal

#endif
