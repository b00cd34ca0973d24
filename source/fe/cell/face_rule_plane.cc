#include "fe/cell/face_rule.h"
#include "polynomials/gauss_rules.h"

namespace dealvem::internal
{
  namespace
  {
    struct Segment
    {
      Segment(const CellDescription<2> &cell, const unsigned int face)
        : start(cell.vertices[face])
        , end(cell.vertices[next_of(face, cell.vertices.size())])
        , is_reversed(lexicographically_less(end, start))
      {
        if (is_reversed)
          std::swap(start, end);
      }

      Point2
      at(const double t) const
      {
        return t == 1 ? end : start + t * (end - start);
      }

      Point2 start, end;
      bool   is_reversed;
    };
  } // namespace

  void
  FaceRule<2>::reinit(const CellDescription<2> &cell,
                      const unsigned int        new_face,
                      const LineRule           &new_line)
  {
    face = new_face;
    line = new_line;
    const Segment segment(cell, face);
    const double  length = segment.start.distance(segment.end);
    is_reversed          = segment.is_reversed;
    points.clear();
    weights.clear();
    for (unsigned int q = 0; q < line.points.size(); ++q)
      {
        points.push_back(segment.at(line.points[q]));
        weights.push_back(line.weights[q] * length);
      }
    normals.assign(points.size(),
                   scaled_normal(segment.start, segment.end) / (is_reversed ? -length : length));
    if (const Curve *curve = cell.curve(face))
      for (unsigned int q = 0; q < line.points.size(); ++q)
        {
          const Vector2 tangent = curve->tangent(line.points[q]);
          const double  speed   = tangent.norm();
          points[q]             = curve->at(line.points[q]);
          weights[q]            = line.weights[q] * speed;
          normals[q]            = Point2(tangent[1], -tangent[0]) / (is_reversed ? -speed : speed);
        }
  }

  void
  FaceRule<2>::reinit_gauss(const CellDescription<2> &cell,
                            const unsigned int        new_face,
                            const unsigned int        n)
  {
    const Curve *curve = cell.curve(new_face);
    reinit(cell, new_face, curve != nullptr ? gauss_rule_along(*curve, n) : gauss_rule(n));
  }

  bool
  FaceRule<2>::reinit_at_point(const CellDescription<2> &cell,
                               const unsigned int        new_face,
                               const Point2             &point,
                               const double              tolerance)
  {
    if (const Curve *curve = cell.curve(new_face))
      {
        const std::optional<double> t = curve->locate(point, tolerance);
        if (t)
          reinit(cell, new_face, {{*t}, {1.}});
        return t.has_value();
      }
    const Segment segment(cell, new_face);
    if (distance_to_segment(segment.start, segment.end, point) > tolerance)
      return false;
    reinit(cell, new_face, {{closest_parameter(segment.start, segment.end, point)}, {1.}});
    return true;
  }

  Point2
  FaceRule<2>::relative_point(const CellDescription<2> &cell, const unsigned int q) const
  {
    const Segment segment(cell, face);
    const Point2  on_chord((segment.start - cell.vertices[0]) +
                          line.points[q] * (segment.end - segment.start));
    return cell.curve(face) != nullptr ? on_chord + cell.curve(face)->bulge(line.points[q]) :
                                         on_chord;
  }
} // namespace dealvem::internal
