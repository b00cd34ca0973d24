#ifndef dealvem_grid_solid_faces_h
#define dealvem_grid_solid_faces_h

#include "grid/solid_list.h"

namespace dealvem::internal
{
  // Operations on the faces of one polyhedron.

  /// Negative if the faces point inward.
  double
  volume_of(const SolidRecord &cell);

  /// How far rounding may have moved a point of this size. Empty for exact coordinates.
  using Rounding = std::function<double(double size)>;

  /// Cut the faces that are not flat into triangles, in the same way from both their cells. Returns
  /// a hash of each, which both cells agree on.
  std::vector<std::uint64_t>
  split_warped_faces(SolidRecord &cell, const Rounding &rounding);

  /// Turn the faces outward, and return how many were not. Throws with the reason, a phrase without
  /// a subject, if they enclose no volume.
  unsigned int
  orient_faces(SolidRecord &cell);
} // namespace dealvem::internal

#endif
