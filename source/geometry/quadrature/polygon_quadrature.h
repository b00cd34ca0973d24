#ifndef dealvem_geometry_quadrature_polygon_quadrature_h
#define dealvem_geometry_quadrature_polygon_quadrature_h

#include "geometry/curved_polygon.h"
#include "geometry/quadrature/line_rule.h"

namespace dealvem::internal
{
  /// A convex quadrilateral, or a triangle with its last corner repeated. It may bulge.
  struct Patch
  {
    std::array<Point2, 4> corners;

    /// The side from corner 0 to 1 has the first of these multiples of the arc's bulge, and the
    /// opposite side the second.
    Arc                   arc           = {};
    std::array<double, 2> bulge_factors = {{1, 0}};

    bool
    is_curved() const
    {
      return arc.curve != nullptr;
    }

    double
    bulge_factor(const double t) const
    {
      return (1 - t) * bulge_factors[0] + t * bulge_factors[1];
    }

    /// The map from the unit square, which is linear in @p t.
    Point2
    at(const double s, const double t) const
    {
      const Point2 bottom = corners[0] + s * (corners[1] - corners[0]);
      const Point2 top    = corners[3] + s * (corners[2] - corners[3]);
      const Point2 flat   = bottom + t * (top - bottom);
      return is_curved() ? flat + bulge_factor(t) * arc.bulge(s) : flat;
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

    /// The images of the square's quarters.
    std::array<Patch, 4>
    children() const
    {
      const auto quarter = [this](const double s, const double t) -> Patch {
        return {{{at(s, t), at(s + 0.5, t), at(s + 0.5, t + 0.5), at(s, t + 0.5)}},
                arc.part(s, s + 0.5),
                {{bulge_factor(t), bulge_factor(t + 0.5)}}};
      };
      return {{quarter(0, 0), quarter(0, 0.5), quarter(0.5, 0), quarter(0.5, 0.5)}};
    }
  };

  /// Cuts a simple polygon, star-shaped or not, into patches. Reuses its memory.
  class PolygonPatches
  {
  public:
    void
    reinit(const Polygon &polygon);

    /// If the sides cross or touch, there are no patches, and the result is a point near there.
    [[nodiscard]] std::optional<Point2>
    reinit(const CurvedPolygon &polygon);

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

    /// Append the points of one @p patch.
    void
    add(const Patch &patch, const LineRule &along, const LineRule &across);
  };
} // namespace dealvem::internal

#endif
