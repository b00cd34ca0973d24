#include "geometry/face_frame.h"

namespace dealvem::internal
{
  namespace
  {
    /// The mean over a polygon of the product of two linear functions, by triangles about its first
    /// vertex.
    template <typename F, typename G>
    double
    mean_product(const Polygon &polygon, const double area, const F &f, const G &g)
    {
      double sum = 0;
      for (unsigned int i = 2; i < polygon.size(); ++i)
        {
          const Point2 &a = polygon[0], &b = polygon[i - 1], &c = polygon[i];
          sum += turn(a, b, c) * (f(a) * g(a) + f(b) * g(b) + f(c) * g(c) +
                                  (f(a) + f(b) + f(c)) * (g(a) + g(b) + g(c)));
        }
      return sum / (24 * area);
    }
  } // namespace

  Vector3
  area_vector(const Loop &loop)
  {
    Vector3 sum;
    for (unsigned int i = 2; i < loop.size(); ++i)
      {
        // The product of two long sides would tilt a thin face along its length, by round-off.
        const Vector3 first = loop[i - 1] - loop[0], last = loop[i] - loop[0],
                      between = loop[i] - loop[i - 1];
        sum += cross_product_3d(first,
                                between.norm_square() < 1e-2 * last.norm_square() ? between : last);
      }
    return sum / 2;
  }

  void
  FaceFrame::set_normal(const Vector3 &unit_normal)
  {
    normal = unit_normal;
    // The offsets keep round-off from choosing between two axes that are both in the plane.
    unsigned int flattest = 0;
    for (unsigned int d = 1; d < 3; ++d)
      if (std::abs(normal[d]) + 0.0123 * d < std::abs(normal[flattest]) + 0.0123 * flattest)
        flattest = d;
    axes[0] = Point3::unit_vector(flattest) - normal[flattest] * normal;
    axes[0] /= axes[0].norm();
    axes[1] = cross_product_3d(normal, axes[0]);
  }

  void
  FaceFrame::reinit(const Loop &loop, Polygon &polygon)
  {
    origin            = loop[0];
    Vector3 direction = area_vector(loop);
    set_normal(direction /= direction.norm());
    polygon.clear();
    height = 0;
    for (const Point3 &point : loop)
      {
        polygon.push_back(flattened(point - origin));
        height += (point - origin) * normal / static_cast<double>(loop.size());
      }
    area     = signed_area(polygon);
    centroid = internal::centroid(polygon);

    const auto   x        = [&](const Point2 &point) { return point[0] - centroid[0]; };
    const auto   y        = [&](const Point2 &point) { return point[1] - centroid[1]; };
    const double x_square = mean_product(polygon, area, x, x);
    slope                 = mean_product(polygon, area, x, y) / x_square;
    const auto across     = [&](const Point2 &point) { return y(point) - slope * x(point); };
    spreads = {{std::sqrt(x_square), std::sqrt(mean_product(polygon, area, across, across))}};
  }
} // namespace dealvem::internal
