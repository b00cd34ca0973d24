#ifndef dealvem_grid_repair_polyhedra_vertex_snapping_h
#define dealvem_grid_repair_polyhedra_vertex_snapping_h

#include "grid/repair/polyhedra/curved_contacts.h"

namespace dealvem::internal
{
  /// On a curved contact, weld the vertices that lie almost over each other, or else insert those
  /// that lie almost over an edge. Afterwards it does not depend on the direction of view which
  /// edges cross. Returns whether it changed anything.
  bool
  snap_vertices(CellsInRepair<3> &solids, const FaceContacts &contacts);

  /// Weld the ends of the faces' edges that are far shorter than their slack. Returns whether there
  /// are any.
  bool
  collapse_specks(CellsInRepair<3> &solids, const FaceContacts &contacts);

  /// Weld the vertices of the @p pairs that lie within a tenth of their faces' width. Returns
  /// whether there are any.
  bool
  weld_curved_twins(CellsInRepair<3> &solids, const std::vector<CurvedContact> &pairs);
} // namespace dealvem::internal

#endif
