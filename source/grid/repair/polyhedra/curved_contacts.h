#ifndef dealvem_grid_repair_polyhedra_curved_contacts_h
#define dealvem_grid_repair_polyhedra_curved_contacts_h

#include "grid/repair/polyhedra/face_contacts.h"

namespace dealvem::internal
{
  /// The largest distance of two unit normals on a smooth surface, that of 48°. A sharper edge is
  /// an edge of the body.
  constexpr double max_smooth_angle = 0.82;

  /// Two faces that approximate one curved surface from its two sides.
  struct CurvedContact
  {
    /// By their indices in the lists.
    IndexPair faces;
    /// How far apart they may be.
    double     slack;
    CommonPart common;
  };

  /// How far the smooth surface through the vertices of each face may be from it, by the angles to
  /// its neighbors and its warp.
  std::vector<double>
  estimate_bulges(const FaceContacts &contacts, const std::vector<Point3> &points);

  /// The faces that look at each other across no more than the sum of their @p bulges. The indices
  /// are those of the @p contacts.
  std::vector<CurvedContact>
  find_facing_pairs(const CellsInRepair<3>    &solids,
                    const FaceContacts        &contacts,
                    const std::vector<double> &bulges);

  /// Those of the faces without a partner. Their distance alone does not tell a contact from a
  /// narrow gap or a notch, so a contact must also overlap or touch in a fair share of its faces.
  /// Two sides that both have ids are a wall, and need not match.
  std::vector<CurvedContact>
  find_curved_contacts(CellsInRepair<3> &solids);
} // namespace dealvem::internal

#endif
