#ifndef dealvem_geometry_polygon_quadrature_h
#define dealvem_geometry_polygon_quadrature_h

#include "geometry/line_rule.h"
#include "geometry/polygon.h"

namespace dealvem::internal
{
  /// A convex quadrilateral, or a triangle with its last corner repeated.
  struct Patch
  {
    std::array<Point2, 4> corners;

    /// The bilinear map from the unit square.
    Point2
    at(const double s, const double t) const
    {
      const Point2 bottom = corners[0] + s * (corners[1] - corners[0]);
      const Point2 top    = corners[3] + s * (corners[2] - corners[3]);
      return bottom + t * (top - bottom);
    }

    bool
    is_triangle() const
    {
      return corners[2] == corners[3];
    }

    /// Whether the patch, at @p origin, is below this @p fraction of its coordinates.
    bool
    is_tiny(const Point2 &origin, const double fraction) const
    {
      return corners[0].distance(corners[2]) < fraction * (origin.norm() + corners[0].norm());
    }

    /// The image of the square of side 1/2 at (@p s, @p t).
    Patch
    quarter(const double s, const double t) const
    {
      return {{{at(s, t), at(s + 0.5, t), at(s + 0.5, t + 0.5), at(s, t + 0.5)}}};
    }
  };

  /// Cuts a simple polygon, star-shaped or not, into patches. Reuses its memory.
  class PolygonPatches
  {
  public:
    void
    reinit(const Polygon &polygon);

    const std::vector<Patch> &
    get() const
    {
      return patches;
    }

  private:
    bool
    clip_ear(unsigned int first, unsigned int n_corners, bool convex);

    Polygon            rest;
    std::vector<Patch> patches;
  };

  /// Positive weights at inner points.
  struct PolygonRule
  {
    std::vector<Point2> points;
    std::vector<double> weights;

    /// @p line in both directions of each patch. n Gauss points are exact up to total degree 2n
    /// - 2.
    void
    reinit(const std::vector<Patch> &patches, const LineRule &line);
  };
} // namespace dealvem::internal

#endif
