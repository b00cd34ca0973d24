#ifndef dealvem_fe_boundary_rule_h
#define dealvem_fe_boundary_rule_h

#include "geometry/polygon.h"

namespace dealvem::internal
{
  /**
   * The rule for the projectors' integrals over a cell's whole boundary. On straight faces the
   * Gauss-Lobatto nodes are exact for a trace times a polynomial of degree p - 1. So point i is
   * node i, and no trace matrix is needed: the fast path beside FaceRule.
   */
  struct BoundaryRule
  {
    void
    reinit(const Polygon &polygon, const std::vector<unsigned int> &face_degrees, double area);

    std::vector<Point2> points;
    std::vector<double> weights;

    /// Weight times normal over the cell's area. A vertex has the sum of its two faces.
    std::vector<Vector2> weighted_normals;

    double length = 0;
  };

  /// The points at which a cell's boundary nodes take their values.
  void
  get_boundary_nodes(const Polygon                   &vertices,
                     const std::vector<unsigned int> &face_degrees,
                     std::vector<Point2>             &nodes);
} // namespace dealvem::internal

#endif
