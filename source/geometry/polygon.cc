#include <algorithm>
#include <numeric>

#include "geometry/polygon.h"

namespace dealvem::internal
{
  // Sums are taken relative to the first vertex, so that the distance from the origin costs no
  // digits.
  double
  signed_area(const Polygon &polygon)
  {
    double sum = 0;
    for (unsigned int i = 2; i < polygon.size(); ++i)
      sum += cross(polygon[i - 1] - polygon[0], polygon[i] - polygon[0]);
    return sum / 2;
  }

  double
  perimeter(const Polygon &polygon)
  {
    double sum = 0;
    for (unsigned int i = 0; i < polygon.size(); ++i)
      sum += polygon[i].distance(polygon[next_of(i, polygon.size())]);
    return sum;
  }

  double
  elongation(const Polygon &polygon)
  {
    const double length = perimeter(polygon);
    return length * length / (16 * signed_area(polygon));
  }

  Point2
  centroid(const Polygon &polygon)
  {
    Vector2 moment;
    double  weight = 0;
    for (unsigned int i = 2; i < polygon.size(); ++i)
      {
        const Vector2 a = polygon[i - 1] - polygon[0], b = polygon[i] - polygon[0];
        moment += cross(a, b) * (a + b);
        weight += cross(a, b);
      }
    return polygon[0] + moment / (3 * weight);
  }

  bool
  is_convex(const Polygon &polygon)
  {
    const unsigned int n = polygon.size();
    for (unsigned int i = 0; i < n; ++i)
      {
        const Vector2 in  = polygon[i] - polygon[(i + n - 1) % n],
                      out = polygon[next_of(i, n)] - polygon[i];
        if (cross(in, out) < -1e-9 * std::abs(in * out))
          return false;
      }
    return true;
  }

  bool
  contains(const Polygon &polygon, const Point2 &point)
  {
    bool inside = false;
    for (unsigned int i = 0; i < polygon.size(); ++i)
      inside = inside != crosses_ray(polygon[i], polygon[next_of(i, polygon.size())], point);
    return inside;
  }

  double
  distance_to_boundary(const Polygon &polygon, const Point2 &point)
  {
    double distance = std::numeric_limits<double>::max();
    for (unsigned int i = 0; i < polygon.size(); ++i)
      distance = std::min(
        distance, distance_to_segment(polygon[i], polygon[next_of(i, polygon.size())], point));
    return distance;
  }

  bool
  segments_cross(
    const Point2 &a, const Point2 &b, const Point2 &c, const Point2 &d, const double margin)
  {
    const auto separates =
      [margin](const Point2 &from, const Point2 &to, const Point2 &p, const Point2 &q) {
        const double s = cross(to - from, p - from), t = cross(to - from, q - from);
        return (s > 0) != (t > 0) &&
               std::min(std::abs(s), std::abs(t)) > margin * from.distance(to);
      };
    return separates(a, b, c, d) && separates(c, d, a, b);
  }

  std::optional<Point2>
  find_self_intersection(const Polygon &polygon)
  {
    const unsigned int n      = polygon.size();
    const auto [lower, upper] = bounding_corners(polygon);
    const double margin       = 1e-14 * lower.distance(upper);
    for (unsigned int i = 0; i < n; ++i)
      {
        const Point2 &a = polygon[i], &b = polygon[next_of(i, n)];
        const double  left = std::min(a[0], b[0]) - margin, right = std::max(a[0], b[0]) + margin;
        const double  bottom = std::min(a[1], b[1]) - margin, top = std::max(a[1], b[1]) + margin;
        for (unsigned int j = 0; j < n; ++j)
          {
            const Point2 &c = polygon[j], &d = polygon[next_of(j, n)];
            if (j == i || j == next_of(i, n) || std::max(c[0], d[0]) < left ||
                std::min(c[0], d[0]) > right || std::max(c[1], d[1]) < bottom ||
                std::min(c[1], d[1]) > top)
              continue;
            if (distance_to_segment(a, b, c) <= margin)
              return c;
            if (segments_cross(a, b, c, d, margin))
              return a + cross(c - a, d - c) / cross(b - a, d - c) * (b - a);
          }
      }
    return std::nullopt;
  }
} // namespace dealvem::internal
