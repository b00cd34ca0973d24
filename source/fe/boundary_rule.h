#ifndef dealvem_fe_boundary_rule_h
#define dealvem_fe_boundary_rule_h

#include "fe/nodal_traces.h"

namespace dealvem::internal
{
  /**
   * The rule for the projectors' integrals over a cell's whole boundary. On straight faces the
   * Gauss-Lobatto nodes are exact for a trace times a polynomial of degree p - 1. So point i is
   * node i, and no trace matrix is needed. Curved faces have Gauss
   * points of their own, which follow the nodes.
   */
  struct BoundaryRule
  {
    void
    reinit(const CellGeometry<2> &geometry);

    /// Relative to the cell's origin.
    std::vector<Point2> points;

    /// Weight times normal over the cell's area, for each point. A vertex has the sum of its
    /// straight faces.
    std::vector<Vector2> weighted_normals;

    /// The integral of each node's shape function.
    std::vector<double> weights;

    /// Entry (q, i) is the shape function of node i at the point that comes q places after the
    /// nodes.
    Dense curve_traces;

    unsigned int
    n_nodes() const
    {
      return weights.size();
    }

    unsigned int
    n_curve_points() const
    {
      return points.size() - n_nodes();
    }

    double length = 0;

  private:
    void
    add_curved_faces(const CellGeometry<2> &geometry);

    FaceRule<2> face_rule;
    FaceTraces  traces;
  };

  /// The points at which the boundary nodes of a @p cell take their values, for its @p vertices as
  /// they are or all moved alike.
  void
  get_boundary_nodes(const CellDescription<2> &cell,
                     const Polygon            &vertices,
                     std::vector<Point2>      &nodes);
} // namespace dealvem::internal

#endif
