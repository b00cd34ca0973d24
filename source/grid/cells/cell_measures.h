#ifndef dealvem_grid_cells_cell_measures_h
#define dealvem_grid_cells_cell_measures_h

#include "grid/cells/cell_builder.h"

namespace dealvem::internal
{
  /// The area or volume, and the centre of mass.
  std::pair<double, Point3>
  measure_and_centroid(const CellComplex<3> &mesh, unsigned int cell);
  std::pair<double, Point2>
  measure_and_centroid(const CurvedPolygon &polygon);
  std::pair<double, Point2>
  measure_and_centroid(const CellComplex<2> &cells, unsigned int cell);

  double
  length_of(const Curve &curve);

  /// The length or area of the face at a @p side, and its middle or
  /// centroid.
  std::pair<double, Point2>
  face_measure_and_center(const CellComplex<2> &mesh, unsigned int side);
  std::pair<double, Point3>
  face_measure_and_center(const CellComplex<3> &mesh, unsigned int side);

  double
  cell_diameter(const MeshCore &mesh, unsigned int cell);

  double
  cell_measure(const MeshCore &mesh, unsigned int cell);

  /// The centroid as text, for messages.
  std::string
  place_of_cell(const MeshCore &mesh, unsigned int cell);

  /// Valid until this thread's next call.
  const PolyhedronShape &
  shape_of(const CellComplex<3> &mesh, unsigned int cell);

  /// 1 for a square or a cube. See elongation().
  double
  cell_elongation(const MeshCore &mesh, unsigned int cell);

  /// diameter surface / (6 √3 volume): 1 for a cube, 1.4 for a regular tetrahedron, and about a
  /// third of the aspect ratio of a plate or a needle.
  std::pair<double, double>
  elongation_and_stretch(const MeshCore &mesh, unsigned int cell);

  /// The lower and the upper corner of a box around the cell.
  std::pair<Point2, Point2>
  cell_bounding_box(const CellComplex<2> &mesh, unsigned int cell);
  std::pair<Point3, Point3>
  cell_bounding_box(const CellComplex<3> &mesh, unsigned int cell);

  /// Whether @p point is in the cell or, up to round-off, on its boundary.
  bool
  cell_contains(const CellComplex<2> &mesh, unsigned int cell, const Point2 &point);
  bool
  cell_contains(const CellComplex<3> &mesh, unsigned int cell, const Point3 &point);

  /// The owned cells in the order of a space-filling curve.
  std::vector<unsigned int>
  cells_along_curve(const MeshCore &mesh);

  /// The chords. Valid until this thread's next call.
  const Polygon &
  polygon_of(const CellComplex<2> &cells, unsigned int cell);

  /// The same, with points along curved faces: close enough to judge the cell's shape.
  const Polygon &
  outline_of(const CellComplex<2> &cells, unsigned int cell);
} // namespace dealvem::internal

#endif
