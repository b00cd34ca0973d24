#ifndef dealvem_grid_adapt_spare_vertices_h
#define dealvem_grid_adapt_spare_vertices_h

#include "grid/cells/cell_builder.h"

namespace dealvem::internal
{
  /// The owned cells without those vertices of the cells marked in @p is_joined that halving a face
  /// has made, and at which no further face ends any more. Collective.
  CellComplex<2>
  without_spare_vertices(const CellComplex<2> &mesh, std::vector<std::uint8_t> is_joined);
} // namespace dealvem::internal

#endif
