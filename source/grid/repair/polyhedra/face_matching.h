#ifndef dealvem_grid_repair_polyhedra_face_matching_h
#define dealvem_grid_repair_polyhedra_face_matching_h

#include "grid/repair/polyhedra/curved_contacts.h"

namespace dealvem::internal
{
  /// Give neighbors the same faces, and return whether that changed anything. The cells are
  /// oriented. What is left is later reported as a gap, or refused as an overlap.
  bool
  match_touching_faces(CellsInRepair<3> &solids);

  /// The outline of a single face is no opening, and must not be closed where it is narrow.
  enum class CellKind
  {
    solid,
    single_face
  };

  /// The step of match_touching_faces() which gives the @p pairs a common refinement.
  bool
  join_curved_contacts(CellsInRepair<3>                 &solids,
                       const std::vector<CurvedContact> &pairs,
                       CellKind                          kind);
} // namespace dealvem::internal

#endif
