#ifndef dealvem_grid_adapt_cell_cuts_h
#define dealvem_grid_adapt_cell_cuts_h

#include "grid/cells/cell_splitting.h"

// The ways to cut one cell. A new point on its boundary always comes from halve_edge(), perhaps
// repeated, so the neighbors can find it without a message.
namespace dealvem::internal
{

  /// Four children. Well-shaped triangles and quadrilaterals keep their kind; other cells get
  /// rounder.
  std::vector<Corners>
  cut_in_four(const Corners &corners);

  /// Children of half the diameter and like shapes: four of a triangle or a quadrilateral, and as
  /// many as that takes of another polygon.
  std::vector<Corners>
  halve_diameter(const Corners &corners);
} // namespace dealvem::internal

#endif
