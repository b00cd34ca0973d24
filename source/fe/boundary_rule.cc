#include "fe/boundary_rule.h"
#include "polynomials/gauss_rules.h"

namespace dealvem::internal
{
  void
  BoundaryRule::reinit(const CellGeometry<2> &geometry)
  {
    const CellDescription<2> &cell    = geometry.cell;
    const Polygon            &polygon = geometry.chords();
    get_boundary_nodes(cell, polygon, points);
    weights.assign(points.size(), 0.);
    weighted_normals.assign(points.size(), Vector2());
    length = 0;
    for (unsigned int f = 0, next = polygon.size(); f < polygon.size(); ++f)
      {
        const unsigned int end = next_of(f, polygon.size()), face_degree = cell.face_degrees[f];
        if (cell.curve(f) != nullptr)
          {
            next += face_degree - 1;
            continue;
          }
        const Vector2              normal      = scaled_normal(polygon[f], polygon[end]);
        const double               face_length = normal.norm();
        const std::vector<double> &lobatto     = lobatto_rule(face_degree).weights;
        length += face_length;
        for (unsigned int k = 0; k <= face_degree; ++k)
          {
            const unsigned int node = k == 0 ? f : k == face_degree ? end : next++;
            weights[node] += lobatto[k] * face_length;
            weighted_normals[node] += lobatto[k] / geometry.measure * normal;
          }
      }
    if (!cell.curves.empty())
      add_curved_faces(geometry);
  }

  void
  BoundaryRule::add_curved_faces(const CellGeometry<2> &geometry)
  {
    const CellDescription<2> &cell    = geometry.cell;
    const auto                line_of = [&](const unsigned int f) -> const LineRule                &{
      return gauss_rule_along(*cell.curve(f), cell.face_degrees[f], geometry.thickness());
    };
    unsigned int n_points = 0;
    for (unsigned int f = 0; f < cell.n_faces(); ++f)
      n_points += cell.curve(f) != nullptr ? line_of(f).points.size() : 0;
    curve_traces.set_zero(n_points, n_nodes());

    for (unsigned int f = 0; f < cell.n_faces(); ++f)
      if (cell.curve(f) != nullptr)
        {
          const LineRule &line = line_of(f);
          face_rule.reinit(cell, f, line);
          get_nodal_traces(cell, face_rule, traces);
          for (unsigned int q = 0; q < line.points.size(); ++q)
            {
              for (unsigned int k = 0; k < traces.nodes.size(); ++k)
                {
                  curve_traces(n_curve_points(), traces.nodes[k]) = traces.values(q, k);
                  weights[traces.nodes[k]] += face_rule.weights[q] * traces.values(q, k);
                }
              points.push_back(face_rule.relative_point(cell, q));
              weighted_normals.push_back(face_rule.weights[q] / geometry.measure *
                                         face_rule.normals[q]);
              length += face_rule.weights[q];
            }
        }
  }

  void
  get_boundary_nodes(const CellDescription<2> &cell,
                     const Polygon            &vertices,
                     std::vector<Point2>      &nodes)
  {
    nodes = vertices;
    for (unsigned int f = 0; f < vertices.size(); ++f)
      {
        const std::vector<double> &points = lobatto_rule(cell.face_degrees[f]).points;
        const Curve               *curve  = cell.curve(f);
        for (unsigned int k = 1; k < cell.face_degrees[f]; ++k)
          {
            nodes.push_back(vertices[f] +
                            points[k] * (vertices[next_of(f, vertices.size())] - vertices[f]));
            if (curve != nullptr)
              nodes.back() +=
                curve->bulge(curve->start == cell.vertices[f] ? points[k] : 1 - points[k]);
          }
      }
  }
} // namespace dealvem::internal
