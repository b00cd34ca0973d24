#ifndef dealvem_grid_repair_polyhedra_collapsed_cells_h
#define dealvem_grid_repair_polyhedra_collapsed_cells_h

#include "grid/repair/common/cells_in_repair.h"

namespace dealvem::internal
{
  /// Writers store a tetrahedron or a wedge as a hexahedron by repeating corners, in many patterns.
  /// Where that leaves a face that is bent along one of the solid's edges, give the cell the
  /// solid's own faces.
  void
  rebuild_collapsed_cells(CellsInRepair<3> &solids);
} // namespace dealvem::internal

#endif
