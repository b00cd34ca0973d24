#ifndef dealvem_grid_repair_polyhedra_face_matching_h
#define dealvem_grid_repair_polyhedra_face_matching_h

#include "grid/repair/common/cells_in_repair.h"

namespace dealvem::internal
{
  // Both give neighbors the same faces, and return whether they changed anything. The cells are
  // oriented. What they leave is later reported as a gap, or refused as an overlap.

  /// Where faces lie on each other up to rounding, or one is made up of others.
  bool
  match_flat_faces(CellsInRepair<3> &solids);

  /// Where the CellsInRepair::slacks say that two sides approximate one curved surface.
  bool
  match_faces_with_slack(CellsInRepair<3> &solids);
} // namespace dealvem::internal

#endif
