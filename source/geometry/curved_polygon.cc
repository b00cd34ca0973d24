#include "geometry/curved_polygon.h"

namespace dealvem::internal
{
  bool
  CurvedPolygon::is_curved() const
  {
    return std::any_of(
      sides.begin(), sides.end(), [](const Arc &side) { return side.curve != nullptr; });
  }

  CurvedPolygon
  CurvedPolygon::relative() const
  {
    CurvedPolygon moved = *this;
    for (Point2 &vertex : moved.vertices)
      vertex -= vertices[0];
    return moved;
  }

  Polygon
  CurvedPolygon::outline(const unsigned int n) const
  {
    Polygon points;
    for (unsigned int side = 0; side < vertices.size(); ++side)
      {
        points.push_back(vertices[side]);
        for (unsigned int k = 1; k < n && sides[side].curve != nullptr; ++k)
          points.push_back(at(side, 1. * k / n));
      }
    return points;
  }
} // namespace dealvem::internal
