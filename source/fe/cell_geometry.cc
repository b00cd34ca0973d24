#include "base/errors.h"
#include "fe/cell_geometry.h"
#include "grid/cell_measures.h"
#include "polynomials/gauss_rules.h"

namespace dealvem::internal
{
  void
  CellGeometry::reinit_geometry()
  {
    polygon.clear();
    for (const Point2 &vertex : cell.vertices)
      polygon.emplace_back(vertex - origin());
    if (!cell.curves.empty())
      return reinit_curved();
    area = signed_area(polygon);
    patches.reinit(polygon);
  }

  void
  CellGeometry::reinit_curved()
  {
    CurvedPolygon curved;
    for (unsigned int f = 0; f < cell.n_faces(); ++f)
      curved.add(cell.vertices[f], cell.curves[f]);
    curved.vertices = polygon;
    if (const std::optional<Point2> point = patches.reinit(curved))
      fail("A curved face makes cell ",
           cell.id,
           " cross itself (self-intersection) at ",
           origin() + *point,
           ", at degree ",
           cell.fe->degree,
           ". Refine the mesh there, curve the opposite face too, or keep the chords.");
    area = measure_and_centroid(curved).first;
  }

  void
  CellGeometry::make_gauss_rule(const std::vector<Patch> &on_patches, const unsigned int n)
  {
    const LineRule &line = gauss_rule(n);
    rule.points.clear();
    rule.weights.clear();
    for (const Patch &patch : on_patches)
      rule.add(
        patch, patch.is_curved() ? gauss_rule_along(*patch.arc.curve, n, thickness()) : line, line);
  }

  void
  CellGeometry::place_gauss_points(const std::vector<Patch> &on_patches, const unsigned int n)
  {
    make_gauss_rule(on_patches, n);
    make_points_absolute();
  }

  void
  CellGeometry::place_points(const std::vector<Patch> &on_patches, const LineRule &line)
  {
    rule.reinit(on_patches, line);
    make_points_absolute();
  }

  void
  CellGeometry::make_points_absolute()
  {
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
