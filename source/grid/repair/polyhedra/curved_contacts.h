#ifndef dealvem_grid_repair_polyhedra_curved_contacts_h
#define dealvem_grid_repair_polyhedra_curved_contacts_h

#include "grid/repair/polyhedra/face_contacts.h"

namespace dealvem::internal
{
  /// The largest distance of two unit normals on a smooth surface, that of 48°. A sharper edge is
  /// an edge of the body.
  constexpr double max_smooth_angle = 0.82;

  /// How far the smooth surface through the vertices of each face may be from it. An arc of the
  /// curvature k lies k w² / 8 beside a chord of the width w.
  std::vector<double>
  estimate_bulges(const FaceContacts &contacts, const std::vector<Point3> &points);

  /**
   * Find the faces without a partner that approximate one curved surface from both its sides, and
   * return the CellsInRepair::slacks of their vertices.
   *
   * Faces can lie as far apart as the angles to their neighbors and their warps explain. That alone
   * does not tell a contact from a narrow gap, so a contact must also overlap or touch in a fair
   * share of its faces. Two sides that both have ids are a wall, and need not match.
   */
  std::unordered_map<unsigned int, double>
  find_curved_contacts(CellsInRepair<3> &solids);

  /// Weld the vertices of a curved contact that lie almost over each other, or else insert those
  /// that lie almost over an edge. Afterwards it does not depend on the direction of view which
  /// edges cross. Returns whether anything has changed.
  bool
  snap_vertices(CellsInRepair<3> &solids, const FaceContacts &contacts);
} // namespace dealvem::internal

#endif
