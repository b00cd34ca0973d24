#ifndef dealvem_grid_repair_welding_h
#define dealvem_grid_repair_welding_h

#include "base/disjoint_sets.h"
#include "grid/repair/tolerances.h"

namespace dealvem::internal
{
  /// Drop each corner that repeats the one before it, and count them.
  unsigned int
  drop_repeated_corners(CellList &cells);

  /// Make the clockwise cells counter-clockwise, and count them.
  unsigned int
  orient_cells(CellList &cells);

  /// Join the vertices that are within @p factor thicknesses, in @p sets and in the cells.
  void
  weld_duplicates(CellList &cells, const Tolerances &tolerances, double factor, DisjointSets &sets);

  /// Likewise those that face each other across a hairline, and the ends of an edge that rounding
  /// has turned round. The cells are oriented.
  MeshRepairs::Gaps
  weld_across_gaps(CellList &cells, const Tolerances &tolerances, DisjointSets &sets);
} // namespace dealvem::internal

#endif
