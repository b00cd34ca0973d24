
#include "grid/cells/cell_measures.h"
#include "polynomials/gauss_rules.h"

namespace dealvem::internal
{
  const Polygon &
  polygon_of(const CellComplex<2> &cells, const unsigned int cell)
  {
    thread_local Polygon polygon;
    get_polygon(cells, cell, polygon);
    return polygon;
  }

  const Polygon &
  outline_of(const CellComplex<2> &cells, const unsigned int cell)
  {
    if (!cells.has_shapes(cell))
      return polygon_of(cells, cell);
    thread_local Polygon outline;
    outline = curved_polygon_of(cells, cell).outline(8);
    return outline;
  }

  // By Gauss's theorem, ∫ 1 = ∮ x·n / 2 and ∫ x = ∮ x (x·n) / 3.
  std::pair<double, Point2>
  measure_and_centroid(const CurvedPolygon &polygon)
  {
    const CurvedPolygon relative = polygon.relative();
    double              area     = 0;
    Vector2             moment;
    for (unsigned int side = 0; side < relative.sides.size(); ++side)
      {
        const CurvePointer &curve = relative.sides[side].curve;
        const LineRule     &line = gauss_rule(curve != nullptr ? (3 * curve->degree() + 1) / 2 : 1);
        for (unsigned int q = 0; q < line.points.size(); ++q)
          {
            const Point2 x    = relative.at(side, line.points[q]);
            const double flux = line.weights[q] * cross(x, relative.tangent(side, line.points[q]));
            area += flux / 2;
            moment += flux / 3 * x;
          }
      }
    return {area, polygon.vertices[0] + moment / area};
  }

  std::pair<double, Point2>
  measure_and_centroid(const CellComplex<2> &cells, const unsigned int cell)
  {
    if (cells.has_shapes(cell))
      return measure_and_centroid(curved_polygon_of(cells, cell));
    const Polygon &polygon = polygon_of(cells, cell);
    return {signed_area(polygon), centroid(polygon)};
  }

  double
  length_of(const Curve &curve)
  {
    const LineRule &line   = gauss_rule(max_line_points);
    double          length = 0;
    for (unsigned int q = 0; q < line.points.size(); ++q)
      length += line.weights[q] * curve.tangent(line.points[q]).norm();
    return length;
  }

  std::pair<double, Point2>
  face_measure_and_center(const CellComplex<2> &mesh, const unsigned int side)
  {
    if (const CurvePointer &curve = mesh.shape(side).curve)
      return {length_of(*curve), curve->at(0.5)};
    const Point2 &a = mesh.vertices[mesh.vertex_of_side(side, 0)],
                 &b = mesh.vertices[mesh.vertex_of_side(side, 1)];
    return {a.distance(b), midpoint(a, b)};
  }

  std::pair<Point2, Point2>
  cell_bounding_box(const CellComplex<2> &mesh, const unsigned int cell)
  {
    double height = 0;
    if (mesh.has_shapes(cell))
      for (const Arc &side : curved_polygon_of(mesh, cell).sides)
        if (side.curve != nullptr)
          height = std::max(height, side.curve->height());
    const auto [lower, upper] = bounding_corners(polygon_of(mesh, cell));
    return {lower - Vector2({height, height}), upper + Vector2({height, height})};
  }

  bool
  cell_contains(const CellComplex<2> &mesh, const unsigned int cell, const Point2 &point)
  {
    const Polygon &polygon   = polygon_of(mesh, cell);
    const double   tolerance = 1e-11 * perimeter(polygon) + 1e-15 * point.norm();
    bool           inside    = false;
    for (unsigned int v = 0; v < polygon.size(); ++v)
      {
        const Point2       &a = polygon[v], &b = polygon[next_of(v, polygon.size())];
        const CurvePointer &curve = mesh.shape(mesh.offsets[cell] + v).curve;
        if (curve != nullptr ? curve->locate(point, 2 * tolerance + 2 * curve->misfit).has_value() :
                               distance_to_segment(a, b, point) <= tolerance)
          return true;
        inside =
          inside != (curve != nullptr ? crosses_ray(*curve, point) : crosses_ray(a, b, point));
      }
    return inside;
  }

} // namespace dealvem::internal
