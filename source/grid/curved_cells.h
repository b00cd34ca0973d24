#ifndef dealvem_grid_curved_cells_h
#define dealvem_grid_curved_cells_h

#include "grid/cell_list.h"

namespace dealvem::internal
{
  /// A point near which the sides of a @p polygon cross or touch, if they do.
  std::optional<Point2>
  find_self_intersection(const CurvedPolygon &polygon);

  /// Throws unless each of the first @p n_cells cells is simple with its curves.
  void
  check_curved_cells(const CellList &cells, unsigned int n_cells);

  /// Whether the chords make a simple polygon with a fair share of the area. A mesh keeps that
  /// true, since the element of degree 1, files and the cutting of cells rely on it.
  bool
  has_sound_chords(const CurvedPolygon &polygon);

  /// Split the face from @p a to @p b at the parameter @p s, and return the corner that starts
  /// there. @p a keeps the first part.
  Corner
  split_face(Corner &a, const Corner &b, double s, std::uint64_t tag);

  /// The same in the middle. Cells on both sides of an edge arrive at the same bits and the same
  /// tag.
  Corner
  halve_face(Corner &a, const Corner &b);

  /// Halve the faces that bulge most.
  Corners
  with_halved_curves(const Corners &cell);
} // namespace dealvem::internal

#endif
