#include "fe/face_rule.h"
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
  FaceRule<2>::reinit(const CellDescription<2> &cell, const unsigned int face, const LineRule &line)
  {
    const Segment segment(cell, face);
    const double  length = segment.start.distance(segment.end);
    is_reversed          = segment.is_reversed;
    parameters           = line.points;
    points.clear();
    weights.clear();
    for (unsigned int q = 0; q < parameters.size(); ++q)
      {
        points.push_back(segment.at(parameters[q]));
        weights.push_back(line.weights[q] * length);
      }
    normals.assign(points.size(),
                   scaled_normal(segment.start, segment.end) / (is_reversed ? -length : length));
    if (const Curve *curve = cell.curve(face))
      for (unsigned int q = 0; q < parameters.size(); ++q)
        {
          const Vector2 tangent = curve->tangent(parameters[q]);
          const double  speed   = tangent.norm();
          points[q]             = curve->at(parameters[q]);
          weights[q]            = line.weights[q] * speed;
          normals[q]            = Point2(tangent[1], -tangent[0]) / (is_reversed ? -speed : speed);
        }

    unsigned int next = cell.vertices.size();
    for (unsigned int f = 0; f < face; ++f)
      next += DoFLayout::n_nodes(1, cell.face_degrees[f]);
    nodes.resize(DoFLayout::n_nodes(1, cell.face_degrees[face]) + 2);
    nodes.front() = face;
    std::iota(nodes.begin() + 1, nodes.end() - 1, next);
    nodes.back() = next_of(face, cell.vertices.size());
    if (is_reversed)
      std::reverse(nodes.begin(), nodes.end());
    has_traces = false;
  }

  void
  FaceRule<2>::reinit_gauss(const CellDescription<2> &cell,
                            const unsigned int        face,
                            const unsigned int        n)
  {
    const Curve *curve = cell.curve(face);
    reinit(cell, face, curve != nullptr ? gauss_rule_along(*curve, n) : gauss_rule(n));
  }

  void
  FaceRule<2>::reinit_at_nodes(const CellDescription<2> &cell,
                               const unsigned int        face,
                               const unsigned int        degree)
  {
    reinit(cell, face, lobatto_rule(degree));
  }

  bool
  FaceRule<2>::reinit_at_point(const CellDescription<2> &cell,
                               const unsigned int        face,
                               const Point2             &point,
                               const double              tolerance)
  {
    if (const Curve *curve = cell.curve(face))
      {
        const std::optional<double> t = curve->locate(point, tolerance);
        if (t)
          reinit(cell, face, {{*t}, {1.}});
        return t.has_value();
      }
    const Segment segment(cell, face);
    if (distance_to_segment(segment.start, segment.end, point) > tolerance)
      return false;
    reinit(cell, face, {{closest_parameter(segment.start, segment.end, point)}, {1.}});
    return true;
  }

  const Dense &
  FaceRule<2>::traces()
  {
    if (!std::exchange(has_traces, true))
      {
        trace_values.resize(points.size(), nodes.size());
        for (unsigned int q = 0; q < points.size(); ++q)
          for (unsigned int k = 0; k < nodes.size(); ++k)
            trace_values(q, k) = lagrange_value(nodes.size() - 1, k, parameters[q]);
      }
    return trace_values;
  }

} // namespace dealvem::internal
