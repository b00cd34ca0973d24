#ifndef dealvem_geometry_curved_polygon_h
#define dealvem_geometry_curved_polygon_h

#include "geometry/curve.h"

namespace dealvem::internal
{
  /// A polygon whose sides may bulge. Moving all vertices alike moves the sides with them.
  struct CurvedPolygon
  {
    /// Append a vertex, and the @p curve that leaves it.
    void
    add(const Point2 &vertex, const CurvePointer &curve)
    {
      vertices.push_back(vertex);
      sides.push_back(Arc::leaving(vertex, curve));
    }

    bool
    is_curved() const;

    /// Put the first vertex at the origin.
    CurvedPolygon
    relative() const;

    Vector2
    chord(const unsigned int side) const
    {
      return vertices[next_of(side, vertices.size())] - vertices[side];
    }

    Point2
    at(const unsigned int side, const double s) const
    {
      return vertices[side] + (s * chord(side) + sides[side].bulge(s));
    }

    Vector2
    tangent(const unsigned int side, const double s) const
    {
      return chord(side) + sides[side].bulge_derivative(s);
    }

    /// With @p n chords for each curved side.
    Polygon
    outline(unsigned int n) const;

    Polygon          vertices;
    std::vector<Arc> sides;
  };
} // namespace dealvem::internal

#endif
