#ifndef dealvem_grid_repair_polyhedra_vertex_snapping_h
#define dealvem_grid_repair_polyhedra_vertex_snapping_h

#include "grid/repair/polyhedra/face_contacts.h"

namespace dealvem::internal
{
  /// On a curved contact, weld the vertices that lie almost over each other, or else insert those
  /// that lie almost over an edge. Afterwards it does not depend on the direction of view which
  /// edges cross. Returns whether it changed anything.
  bool
  snap_vertices(CellsInRepair<3> &solids, const FaceContacts &contacts);
} // namespace dealvem::internal

#endif
