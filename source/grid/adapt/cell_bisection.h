#ifndef dealvem_grid_adapt_cell_bisection_h
#define dealvem_grid_adapt_cell_bisection_h

#include "grid/adapt/cell_cuts.h"

namespace dealvem::internal
{
  /// The vertices of a cell at even places, and the middles of its faces at odd ones.
  struct Chain
  {
    explicit Chain(const Corners &cell);

    /// The vertices between two places, with both ends. The face that leaves the last is an inner
    /// one.
    Corners
    stretch(unsigned int first, unsigned int last) const;

    Corners corners;
    /// The shape of each face up to its middle.
    std::vector<FaceShape> first_halves;
    /// Relative to the first vertex.
    Polygon points;
  };

  /**
   * Cut along the chord, between vertices or midpoints of faces, that leaves the least moment of
   * inertia. That makes the halves alike and round, convex or not, and squares stay squares.
   */
  std::array<Corners, 2>
  bisect(const Corners &corners);

  /// Throws unless @p possible holds and the cell of @p chain is large enough for the coordinates'
  /// precision.
  void
  require_cut(bool possible, const Chain &chain);
} // namespace dealvem::internal

#endif
