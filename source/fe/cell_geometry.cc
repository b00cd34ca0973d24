#include "fe/cell_geometry.h"

namespace dealvem::internal
{
  void
  CellGeometry::reinit_geometry()
  {
    polygon.clear();
    for (const Point2 &vertex : cell.vertices)
      polygon.emplace_back(vertex - origin());
    area = signed_area(polygon);
    patches.reinit(polygon);
  }

  void
  CellGeometry::place_points(const std::vector<Patch> &on_patches, const LineRule &line)
  {
    rule.reinit(on_patches, line);
    absolute_points.resize(rule.points.size());
    for (unsigned int q = 0; q < rule.points.size(); ++q)
      absolute_points[q] = origin() + rule.points[q];
  }

  double
  CellGeometry::face_tolerance() const
  {
    const double length = perimeter(polygon);
    return 1e-12 * area / length + 4e-16 * (origin().norm() + length);
  }
} // namespace dealvem::internal
