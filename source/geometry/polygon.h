#ifndef dealvem_geometry_polygon_h
#define dealvem_geometry_polygon_h

#include <deal.II/base/point.h>

#include <array>
#include <optional>
#include <vector>

namespace dealvem::internal
{
  using Point2  = dealii::Point<2>;
  using Vector2 = dealii::Tensor<1, 2>;

  /// The vertices of a simple polygon, counter-clockwise unless a function says otherwise.
  using Polygon = std::vector<Point2>;

  inline double
  cross(const Vector2 &a, const Vector2 &b)
  {
    return a[0] * b[1] - a[1] * b[0];
  }

  /// Twice the signed area of the triangle: positive for a left turn at @p b.
  inline double
  turn(const Point2 &a, const Point2 &b, const Point2 &c)
  {
    return cross(b - a, c - b);
  }

  /// The outer normal of the edge from @p a to @p b, as long as the edge.
  inline Vector2
  scaled_normal(const Point2 &a, const Point2 &b)
  {
    return Point2(b[1] - a[1], a[0] - b[0]);
  }

  /// The same bits whichever end comes first.
  inline Point2
  midpoint(const Point2 &a, const Point2 &b)
  {
    return {0.5 * (a[0] + b[0]), 0.5 * (a[1] + b[1])};
  }

  inline bool
  lexicographically_less(const Point2 &a, const Point2 &b)
  {
    return a[0] < b[0] || (a[0] == b[0] && a[1] < b[1]);
  }

  inline unsigned int
  next_of(const unsigned int i, const std::size_t n)
  {
    return i + 1 == n ? 0 : i + 1;
  }

  /// Whether the segment crosses the ray from @p point to the right; its upper end does not count.
  inline bool
  crosses_ray(const Point2 &a, const Point2 &b, const Point2 &point)
  {
    return (a[1] > point[1]) != (b[1] > point[1]) && (turn(a, b, point) > 0) == (b[1] > a[1]);
  }

  /// Negative for a clockwise polygon.
  double
  signed_area(const Polygon &polygon);
  double
  perimeter(const Polygon &polygon);

  /// The largest distance between two of the @p points.
  template <int dim>
  double
  diameter(const std::vector<dealii::Point<dim>> &points)
  {
    double square = 0;
    for (unsigned int i = 1; i < points.size(); ++i)
      for (unsigned int j = 0; j < i; ++j)
        square = std::max(square, points[i].distance_square(points[j]));
    return std::sqrt(square);
  }

  /// perimeter² / (16 area): 1 for a square, and about a quarter of a thin cell's aspect ratio.
  double
  elongation(const Polygon &polygon);
  Point2
  centroid(const Polygon &polygon);
  bool
  is_convex(const Polygon &polygon);

  template <int dim>
  std::pair<dealii::Point<dim>, dealii::Point<dim>>
  bounding_corners(const std::vector<dealii::Point<dim>> &points)
  {
    dealii::Point<dim> lower = points[0], upper = points[0];
    for (const dealii::Point<dim> &point : points)
      for (unsigned int d = 0; d < dim; ++d)
        {
          lower[d] = std::min(lower[d], point[d]);
          upper[d] = std::max(upper[d], point[d]);
        }
    return {lower, upper};
  }

  /// For either orientation. A point on the boundary may count as inside or outside.
  bool
  contains(const Polygon &polygon, const Point2 &point);

  /// The t in [0, 1] for which a + t (b - a) is closest to @p point.
  template <int dim>
  double
  closest_parameter(const dealii::Point<dim> &a,
                    const dealii::Point<dim> &b,
                    const dealii::Point<dim> &point)
  {
    const double length_square = a.distance_square(b);
    return length_square > 0 ? std::clamp((point - a) * (b - a) / length_square, 0., 1.) : 0.;
  }

  template <int dim>
  double
  distance_to_segment(const dealii::Point<dim> &a,
                      const dealii::Point<dim> &b,
                      const dealii::Point<dim> &point)
  {
    return ((point - a) - closest_parameter(a, b, point) * (b - a)).norm();
  }

  double
  distance_to_boundary(const Polygon &polygon, const Point2 &point);

  /// Whether each segment has the ends of the other on opposite sides, further than @p margin away.
  bool
  segments_cross(const Point2 &a, const Point2 &b, const Point2 &c, const Point2 &d, double margin);

  /// A point near which the closed chain crosses or touches itself, if it does.
  std::optional<Point2>
  find_self_intersection(const Polygon &polygon);
} // namespace dealvem::internal

#endif
