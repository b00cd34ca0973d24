#ifndef dealvem_grid_repair_solid_checks_h
#define dealvem_grid_repair_solid_checks_h

#include "grid/repair/mesh_checks.h"
#include "grid/solid_list.h"

namespace dealvem::internal
{
  /// Throws unless the lists fit together, and indices, counts and coordinates are in range.
  void
  check_lists(const PolygonalMeshData<3> &data, const MeshSource &source);

  /// Turn the faces outward, and return how many were not. Throws with the reason, a phrase without
  /// a subject, unless they are simple and enclose a volume.
  unsigned int
  check_and_orient(SolidRecord &cell);

  /// The cells of each face. Throws if one has three, or two on one side.
  std::vector<std::array<unsigned int, 2>>
  checked_face_cells(const SolidList &cells, const MeshSource &source);
} // namespace dealvem::internal

#endif
