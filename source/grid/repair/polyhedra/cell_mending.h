#ifndef dealvem_grid_repair_polyhedra_cell_mending_h
#define dealvem_grid_repair_polyhedra_cell_mending_h

#include "grid/repair/common/cells_in_repair.h"

namespace dealvem::internal
{
  // Each of these makes single polyhedra whole. The first three return whether they changed
  // anything.

  /// Weld the ends of a face's shortest edge, if the face crosses itself and rounding may have
  /// turned that edge round.
  bool
  untangle_faces(CellsInRepair<3> &solids);

  /// Remove the pairs of equal faces in a closed cell, as welding leaves of a tiny corner.
  bool
  remove_fins(CellsInRepair<3> &solids);

  /// Where a cell's face has a vertex on an edge that its next face lacks, insert it.
  bool
  close_cells(CellsInRepair<3> &solids);

  /// Replace the faces that are so twisted that their shadows cross themselves by fans about their
  /// means. Returns their number.
  unsigned int
  fan_twisted_faces(CellsInRepair<3> &solids);

  /// Turn all faces outward, and return how many were not. Throws unless they are simple and
  /// enclose a volume. The message then ends with the @p remark.
  unsigned int
  orient_solids(CellsInRepair<3> &solids, const char *remark);

  /// A corner's tag is its vertex.
  void
  get_record(const FaceLists<3> &lists, unsigned int cell, CellRecord<3> &record);
} // namespace dealvem::internal

#endif
