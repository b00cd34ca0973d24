#ifndef dealvem_geometry_face_frame_h
#define dealvem_geometry_face_frame_h

#include <numeric>

#include "geometry/polygon.h"

namespace dealvem::internal
{
  using Point3  = dealii::Point<3>;
  using Vector3 = dealii::Tensor<1, 3>;

  /// A closed chain of points in space.
  using Loop = std::vector<Point3>;

  inline bool
  lexicographically_less(const Point3 &a, const Point3 &b)
  {
    return std::tuple(a[0], a[1], a[2]) < std::tuple(b[0], b[1], b[2]);
  }

  inline Point3
  mean_of(const Loop &points)
  {
    return std::accumulate(points.begin(), points.end(), Point3()) /
           static_cast<double>(points.size());
  }

  /// Newell's normal, as long as the area. It needs no convexity, and copes with vertices on a
  /// line.
  Vector3
  area_vector(const Loop &loop);

  /**
   * The plane of a face, with axes that depend on its normal alone. So a face has the same
   * polynomials from both its cells, and so has its shifted copy on a periodic boundary.
   */
  struct FaceFrame
  {
    /// The @p loop becomes the counter-clockwise @p polygon.
    void
    reinit(const Loop &loop, Polygon &polygon);

    /// Set the #normal, which has length one, and the #axes alone.
    void
    set_normal(const Vector3 &unit_normal);

    Point2
    flattened(const Vector3 &from_origin) const
    {
      return {from_origin * axes[0], from_origin * axes[1]};
    }

    /// Relative to the #origin.
    Vector3
    lifted(const Point2 &point) const
    {
      return point[0] * axes[0] + point[1] * axes[1] + height * normal;
    }

    /// The values of the two orthonormal polynomials of degree 1.
    Point2
    standardized(const Point2 &point) const
    {
      const Vector2 offset = point - centroid;
      return {offset[0] / spreads[0], (offset[1] - slope * offset[0]) / spreads[1]};
    }

    /// The gradient in the plane of a function that has this @p gradient in those.
    Vector2
    from_standardized(const Vector2 &gradient) const
    {
      return Point2(gradient[0] / spreads[0] - slope * gradient[1] / spreads[1],
                    gradient[1] / spreads[1]);
    }

    /// The step along which one of those grows by one, and the other stays.
    Vector2
    span(const unsigned int k) const
    {
      return spreads[k] * (k == 0 ? Point2(1, slope) : Point2(0, 1));
    }

    Vector3
    lifted_span(const unsigned int k) const
    {
      return span(k)[0] * axes[0] + span(k)[1] * axes[1];
    }

    /// The loop's first point, and the plane's height above it, which is zero unless the loop is
    /// warped.
    Point3                 origin;
    double                 height = 0;
    Vector3                normal;
    std::array<Vector3, 2> axes;

    double area = 0;
    Point2 centroid;

  private:
    std::array<double, 2> spreads = {};
    double                slope   = 0;
  };
} // namespace dealvem::internal

#endif
