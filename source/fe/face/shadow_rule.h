#ifndef dealvem_fe_face_shadow_rule_h
#define dealvem_fe_face_shadow_rule_h

#include "fe/cell/cell_geometry.h"
#include "kernels/dense_matrix.h"

namespace dealvem::internal
{
  /// The degree of the edge that leaves corner @p k of a @p face.
  inline unsigned int
  degree_of_edge(const CellDescription<3> &cell, const unsigned int face, const unsigned int k)
  {
    return cell.edge_degrees[cell.face_edges[cell.face_offsets[face] + k]];
  }

  /// Gauss points in the shadow of a curved face on its mean plane, and on the shadow's rim. The
  /// edges are the polynomials through their nodes. The rule is meant for polynomials, so its
  /// weights may have either sign.
  class ShadowRule
  {
  public:
    struct RimPoint
    {
      /// Of the shadow's rim: how far it is from the chord, and its derivative along the edge.
      Vector2 bulge, tangent;
      /// The point of the edge in space, relative to the first corner, and its derivative.
      Vector3 on_edge, edge_tangent;
    };

    /// With the Gauss rule @p line on each edge, and in each direction of the inside.
    void
    reinit(const CellDescription<3> &cell, unsigned int face, const LineRule &line);

    /// Add @p factor times the shape functions at point @p j of edge @p k to a @p row that has an
    /// entry for each node of the face.
    void
    add_traces(const unsigned int k, const unsigned int j, const double factor, double *row) const
    {
      const Edge   &edge   = edges[k];
      const double *values = edge.functions->row(j);
      row[k] += factor * values[0];
      row[next_of(k, edges.size())] += factor * values[edge.degree];
      for (unsigned int i = 1; i < edge.degree; ++i)
        row[edge.first_node + i - 1] += factor * values[i];
    }

    /// Those with #weights, and then those of the #rim.
    Points<2>           points;
    std::vector<double> weights;
    /// Edge by edge.
    std::vector<RimPoint> rim;

  private:
    struct Edge
    {
      unsigned int degree;
      /// The place of its first inner node among the face's.
      unsigned int first_node;
      const Dense *functions;
    };

    void
    place_on_edge(const CurvedFace &face, unsigned int k, const LineRule &line);
    void
    place_inside(const Polygon &polygon, const LineRule &line);

    std::vector<Edge> edges;
    /// At the nodes of one edge.
    std::vector<Vector3> bulges;
  };
} // namespace dealvem::internal

#endif
