#include "fe/face/shadow_rule.h"
#include "polynomials/gauss_rules.h"

namespace dealvem::internal
{
  namespace
  {
    constexpr unsigned int max_edge_nodes = FE_VEM<3>::max_degree + 1;

    /// The Lagrange polynomials (columns) of an edge's nodes at the points (rows) of a Gauss rule.
    /// Their derivatives follow in as many rows.
    const Dense &
    edge_functions(const unsigned int degree, const LineRule &line)
    {
      thread_local std::vector<Dense> tables(std::size_t(max_edge_nodes) * (max_line_points + 1));
      const unsigned int              m     = line.points.size();
      Dense                          &table = tables[m * max_edge_nodes + degree];
      if (table.m() > 0)
        return table;
      const std::vector<double> &nodes = lobatto_rule(degree).points;
      table.resize(2 * m, degree + 1);
      for (unsigned int j = 0; j < m; ++j)
        for (unsigned int i = 0; i <= degree; ++i)
          {
            double value = 1, slope = 0;
            for (unsigned int k = 0; k <= degree; ++k)
              if (k != i)
                {
                  slope = (slope * (line.points[j] - nodes[k]) + value) / (nodes[i] - nodes[k]);
                  value *= (line.points[j] - nodes[k]) / (nodes[i] - nodes[k]);
                }
            table(j, i)     = value;
            table(m + j, i) = slope;
          }
      return table;
    }
  } // namespace

  void
  ShadowRule::reinit(const CellDescription<3> &cell, const unsigned int face, const LineRule &line)
  {
    const CurvedFace &surface = *cell.surface(face);
    const std::size_t n = surface.corners.size(), m = line.points.size();
    weights.resize((n - 1) / 2 * m * m);
    rim.resize(n * m);
    points.resize(weights.size() + rim.size());
    edges.resize(n);
    bulges.resize(max_edge_nodes);
    for (unsigned int k = 0, first_node = n; k < n; first_node += edges[k++].degree - 1)
      {
        const unsigned int degree = degree_of_edge(cell, face, k);
        edges[k]                  = {degree, first_node, &edge_functions(degree, line)};
        place_on_edge(surface, k, line);
      }
    place_inside(surface.polygon, line);
  }

  void
  ShadowRule::place_on_edge(const CurvedFace &face, const unsigned int k, const LineRule &line)
  {
    const unsigned int m = line.points.size(), degree = edges[k].degree,
                       end      = next_of(k, face.corners.size());
    const unsigned int n_bulges = face.curves[k] != nullptr ? degree - 1 : 0;
    for (unsigned int i = 1; i <= n_bulges; ++i)
      bulges[i] = face.bulge(k, lobatto_rule(degree).points[i])[0];

    const Dense  &functions  = *edges[k].functions;
    const Vector3 start      = face.corners[k] - face.corners[0],
                  chord      = face.corners[end] - face.corners[k];
    const Vector2 flat_chord = face.polygon[end] - face.polygon[k];
    // The shadow of a strip is straightened.
    const double  share      = face.long_edge ? 0 : 1;
    const Vector3 first_axis = share * face.frame.axes[0], second_axis = share * face.frame.axes[1];
    const Point2  flat_start = face.polygon[k];
    RimPoint     *own        = &rim[std::size_t(k) * m];
    Point2       *point      = &points[weights.size() + std::size_t(k) * m];
    for (unsigned int j = 0; j < m; ++j)
      {
        Vector3 bulge, slope;
        for (unsigned int i = 1; i <= n_bulges; ++i)
          {
            bulge += functions(j, i) * bulges[i];
            slope += functions(m + j, i) * bulges[i];
          }
        const double s = line.points[j];
        const Point2 flat_bulge(bulge * first_axis, bulge * second_axis);
        own[j]   = {flat_bulge,
                    flat_chord + Point2(slope * first_axis, slope * second_axis),
                    start + s * chord + bulge,
                    chord + slope};
        point[j] = flat_start + s * flat_chord + flat_bulge;
      }
  }

  // Quadrilaterals about the first vertex, each by Coons's formula.
  void
  ShadowRule::place_inside(const Polygon &polygon, const LineRule &line)
  {
    const unsigned int n = polygon.size(), m = line.points.size();
    for (unsigned int k = 1, q = 0; k + 1 < n; k += 2)
      {
        const unsigned int last = std::min(k + 2, n - 1);
        const Point2      &a = polygon[0], &b = polygon[k], &c = polygon[k + 1], &d = polygon[last];
        // The bulge of a side and its derivative. A side that is no edge is straight.
        const auto side = [&](const bool         is_edge,
                              const unsigned int edge,
                              const unsigned int j,
                              const Vector2     &chord) {
          const RimPoint &own = rim[edge * m + j];
          return is_edge ? std::pair(own.bulge, own.tangent - chord) :
                           std::pair(Vector2(), Vector2());
        };
        for (unsigned int i = 0; i < m; ++i)
          {
            const double s                 = line.points[i];
            const auto [front, from_front] = side(k == 1, 0, i, b - a);
            const auto [back, from_back]   = side(last > k + 1, k + 1, m - 1 - i, d - c);
            const Point2  start            = a + s * (b - a) + front;
            const Vector2 rise = d + s * (c - d) + back - start, at_start = b - a + from_front,
                          turn = c - d - from_back - at_start;
            for (unsigned int j = 0; j < m; ++j, ++q)
              {
                const double t                 = line.points[j];
                const auto [right, from_right] = side(true, k, j, c - b);
                const auto [left, from_left]   = side(last == n - 1, n - 1, m - 1 - j, a - d);
                points[q]                      = start + t * rise + (1 - s) * left + s * right;
                weights[q]                     = line.weights[i] * line.weights[j] *
                             cross(at_start + t * turn + right - left,
                                   rise + s * from_right - (1 - s) * from_left);
              }
          }
      }
  }
} // namespace dealvem::internal
