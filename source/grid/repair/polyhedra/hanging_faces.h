#ifndef dealvem_grid_repair_polyhedra_hanging_faces_h
#define dealvem_grid_repair_polyhedra_hanging_faces_h

#include "grid/repair/polyhedra/face_contacts.h"

namespace dealvem::internal
{
  // Each of these brings faces that touch a step nearer to matching, and returns whether it changed
  // anything. If so, the contacts are void.

  /// Weld the vertices of two faces that are each other's nearest.
  bool
  weld_twin_vertices(CellsInRepair<3> &solids, const FaceContacts &contacts);

  /// Replace a face by the faces of its neighbors that together have its outline. They may be
  /// warped, or follow arcs.
  bool
  adopt_hanging_faces(CellsInRepair<3> &solids, const FaceContacts &contacts);

  /// Insert a face's vertices into the other's edges, or if none lies on one, weld them to its
  /// vertices.
  bool
  share_vertices(CellsInRepair<3> &solids, const FaceContacts &contacts);

  /// Add a vertex where the edges of flat faces or of a curved contact cross.
  bool
  add_crossing_vertices(CellsInRepair<3> &solids, const FaceContacts &contacts);

  /// Once no edges cross, cut each face along the other's edges.
  bool
  cut_faces_apart(CellsInRepair<3> &solids, const FaceContacts &contacts);
} // namespace dealvem::internal

#endif
