#include "fe/boundary_rule.h"
#include "polynomials/gauss_rules.h"

namespace dealvem::internal
{
  void
  BoundaryRule::reinit(const Polygon                   &polygon,
                       const std::vector<unsigned int> &face_degrees,
                       const double                     area)
  {
    get_boundary_nodes(polygon, face_degrees, points);
    weights.assign(points.size(), 0.);
    weighted_normals.assign(points.size(), Vector2());
    length = 0;
    for (unsigned int f = 0, next = polygon.size(); f < polygon.size(); ++f)
      {
        const unsigned int         end = next_of(f, polygon.size()), face_degree = face_degrees[f];
        const Vector2              normal      = scaled_normal(polygon[f], polygon[end]);
        const double               face_length = normal.norm();
        const std::vector<double> &lobatto     = lobatto_rule(face_degree).weights;
        length += face_length;
        for (unsigned int k = 0; k <= face_degree; ++k)
          {
            const unsigned int node = k == 0 ? f : k == face_degree ? end : next++;
            weights[node] += lobatto[k] * face_length;
            weighted_normals[node] += lobatto[k] / area * normal;
          }
      }
  }

  void
  get_boundary_nodes(const Polygon                   &vertices,
                     const std::vector<unsigned int> &face_degrees,
                     std::vector<Point2>             &nodes)
  {
    nodes = vertices;
    for (unsigned int f = 0; f < vertices.size(); ++f)
      {
        const std::vector<double> &points = lobatto_rule(face_degrees[f]).points;
        for (unsigned int k = 1; k < face_degrees[f]; ++k)
          nodes.push_back(vertices[f] +
                          points[k] * (vertices[next_of(f, vertices.size())] - vertices[f]));
      }
  }
} // namespace dealvem::internal
