#ifndef dealvem_grid_repair_polyhedra_pillar_faults_h
#define dealvem_grid_repair_polyhedra_pillar_faults_h

#include "grid/repair/common/cells_in_repair.h"

namespace dealvem::internal
{
  /**
   * Give both sides of a fault the same faces, where these span between the same two straight
   * lines, as between the pillars of a corner-point grid.
   *
   * The order of the vertices along the pillars tells which edges cross, so the result holds
   * however twisted the pillars are. It does nothing, and returns false, if all such faces are
   * flat.
   */
  bool
  join_faults_on_pillars(CellsInRepair<3> &solids);
} // namespace dealvem::internal

#endif
