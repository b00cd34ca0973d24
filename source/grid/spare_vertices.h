#ifndef dealvem_grid_spare_vertices_h
#define dealvem_grid_spare_vertices_h

#include "grid/cell_list.h"

namespace dealvem::internal
{
  /// The owned cells without those vertices of the cells marked in @p is_joined that halving a face
  /// has made, and at which no further face ends any more. Collective.
  CellList
  without_spare_vertices(const MeshStorage &mesh, std::vector<std::uint8_t> is_joined);
} // namespace dealvem::internal

#endif
