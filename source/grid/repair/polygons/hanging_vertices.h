#ifndef dealvem_grid_repair_polygons_hanging_vertices_h
#define dealvem_grid_repair_polygons_hanging_vertices_h

#include "grid/repair/common/cells_in_repair.h"

namespace dealvem::internal
{
  /// Add to each unmatched edge the vertices that hang on it. The cells are oriented.
  void
  insert_hanging_vertices(CellsInRepair<2> &cells);
} // namespace dealvem::internal

#endif
