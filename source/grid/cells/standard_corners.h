#ifndef dealvem_grid_cells_standard_corners_h
#define dealvem_grid_cells_standard_corners_h

#include <dealvem/grid/internal/cell_complex.h>

namespace dealvem::internal
{
  /// The vertices of a @p cell that is a tetrahedron, a pyramid, a wedge or a hexahedron with
  /// convex faces, and else none. The base comes first, counter-clockwise as seen from the inside.
  /// The apex follows, or the corner above each of the base's.
  std::vector<unsigned int>
  standard_corners(const CellComplex<3> &mesh, unsigned int cell);
} // namespace dealvem::internal

#endif
