#ifndef dealvem_grid_solid_faces_h
#define dealvem_grid_solid_faces_h

#include "grid/solid_list.h"

namespace dealvem::internal
{
  // Operations on the faces of one polyhedron.

  /// Negative if the faces point inward.
  double
  volume_of(const SolidRecord &cell);

  void
  get_loop(const SolidRecord &cell, unsigned int face, Loop &loop);

  /// The largest distance from the first corner.
  double
  extent_of(const SolidRecord &cell);

  /// Turn the faces outward, and return how many were not. Throws with the reason, a phrase without
  /// a subject, if they enclose no volume.
  unsigned int
  orient_faces(SolidRecord &cell);
} // namespace dealvem::internal

#endif
