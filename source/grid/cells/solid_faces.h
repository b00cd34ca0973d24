#ifndef dealvem_grid_cells_solid_faces_h
#define dealvem_grid_cells_solid_faces_h

#include "grid/cells/cell_builder.h"

namespace dealvem::internal
{
  // Operations on the faces of one polyhedron.

  /// Negative if the faces point inward.
  double
  volume_of(const CellRecord<3> &cell);

  void
  get_loop(const CellRecord<3> &cell, unsigned int face, Loop &loop);

  /// The same from both its cells.
  std::uint64_t
  hash_of_face(const CellRecord<3> &cell, unsigned int face);

  /// The largest distance from the first corner.
  double
  extent_of(const CellRecord<3> &cell);

  /// Turn the faces outward, and return how many were not. Throws with the reason, a phrase without
  /// a subject, if they enclose no volume.
  unsigned int
  orient_faces(CellRecord<3> &cell);
} // namespace dealvem::internal

#endif
