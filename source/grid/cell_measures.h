#ifndef dealvem_grid_cell_measures_h
#define dealvem_grid_cell_measures_h

#include "grid/cell_list.h"

namespace dealvem::internal
{
  /// The area and the centre of mass.
  std::pair<double, Point2>
  area_and_centroid(const CurvedPolygon &polygon);
  std::pair<double, Point2>
  area_and_centroid(const CellList &cells, unsigned int cell);

  double
  length_of(const Curve &curve);

  /// See elongation().
  double
  cell_elongation(const MeshStorage &mesh, unsigned int cell);

  /// The lower and the upper corner of a box around the cell.
  std::pair<Point2, Point2>
  cell_bounding_box(const CellList &mesh, unsigned int cell);

  /// Whether @p point is in the cell or, up to round-off, on its boundary.
  bool
  cell_contains(const CellList &mesh, unsigned int cell, const Point2 &point);

  /// The owned cells in the order of a space-filling curve.
  std::vector<unsigned int>
  cells_along_curve(const MeshStorage &mesh);

  /// The chords. Valid until this thread's next call.
  const Polygon &
  polygon_of(const CellList &cells, unsigned int cell);

  /// The same, with points along curved faces: close enough to judge the cell's shape.
  const Polygon &
  outline_of(const CellList &cells, unsigned int cell);
} // namespace dealvem::internal

#endif
