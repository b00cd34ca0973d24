#include <deal.II/grid/manifold.h>

#include "geometry/manifold_curves.h"

namespace dealvem::internal
{
  using dealii::Manifold;

  // get_new_point() is what MappingQ asks, and all that some manifolds define.
  Point2
  point_on(const Manifold<2, 2> &manifold, const Point2 &a, const Point2 &b, const double t)
  {
    const std::array<Point2, 2> ends    = {{a, b}};
    const std::array<double, 2> weights = {{1 - t, t}};
    return manifold.get_new_point({ends.data(), 2}, {weights.data(), 2});
  }

  CurvePointer
  curve_on(const Manifold<2, 2> &manifold, const Point2 &a, const Point2 &b)
  {
    if (lexicographically_less(b, a))
      return curve_on(manifold, b, a);
    return Curve::fit(a, b, [&](const double t) { return point_on(manifold, a, b, t); });
  }
} // namespace dealvem::internal
