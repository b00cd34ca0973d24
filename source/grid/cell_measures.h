#ifndef dealvem_grid_cell_measures_h
#define dealvem_grid_cell_measures_h

#include <dealvem/grid/internal/mesh_storage.h>

#include "geometry/polygon.h"

namespace dealvem::internal
{
  /// See elongation().
  double
  cell_elongation(const MeshStorage &mesh, unsigned int cell);

  /// The lower and the upper corner of a box around the cell.
  std::pair<Point2, Point2>
  cell_bounding_box(const MeshStorage &mesh, unsigned int cell);

  /// The owned cells in the order of a space-filling curve.
  std::vector<unsigned int>
  cells_along_curve(const MeshStorage &mesh);

  /// Valid until this thread's next call.
  const Polygon &
  polygon_of(const MeshStorage &mesh, unsigned int cell);
} // namespace dealvem::internal

#endif
