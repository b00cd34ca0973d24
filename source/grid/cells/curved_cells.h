#ifndef dealvem_grid_cells_curved_cells_h
#define dealvem_grid_cells_curved_cells_h

#include "grid/cells/cell_splitting.h"

namespace dealvem::internal
{
  /// A point near which the sides of a @p polygon cross or touch, if they do.
  std::optional<Point2>
  find_self_intersection(const CurvedPolygon &polygon);

  /// Throws unless each of the first @p n_cells cells is simple with its curves.
  void
  check_curved_cells(const CellComplex<2> &cells, unsigned int n_cells);

  /// Whether the chords make a simple polygon with a fair share of the area. A mesh keeps that
  /// true, since the element of degree 1, files and the cutting of cells rely on it.
  bool
  has_sound_chords(const CurvedPolygon &polygon);

  /// Halve the faces that bulge most.
  Corners
  with_halved_curves(const Corners &cell);
} // namespace dealvem::internal

#endif
