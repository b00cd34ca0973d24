#ifndef dealvem_grid_repair_pillars_pillar_faults_h
#define dealvem_grid_repair_pillars_pillar_faults_h

#include "grid/repair/common/cells_in_repair.h"

namespace dealvem::internal
{
  /// If the cells are a faulted corner-point grid that was exported as hexahedra, give them the
  /// faces that the grid's own file would. Returns whether they are.
  bool
  join_faults_on_pillars(CellsInRepair<3> &solids);
} // namespace dealvem::internal

#endif
