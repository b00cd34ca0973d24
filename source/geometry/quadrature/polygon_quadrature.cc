#include "geometry/quadrature/polygon_quadrature.h"

namespace dealvem::internal
{
  void
  PolygonPatches::reinit(const Polygon &polygon)
  {
    patches.clear();
    rest.clear();
    bool convex = true;
    for (unsigned int i = 0, n = polygon.size(); i < n; ++i)
      {
        const Vector2 in = polygon[i] - (rest.empty() ? polygon.back() : rest.back());
        const Vector2 out =
          (i + 1 == n && !rest.empty() ? rest[0] : polygon[next_of(i, n)]) - polygon[i];
        if (std::abs(cross(in, out)) > 1e-15 * (in * out))
          {
            rest.push_back(polygon[i]);
            convex = convex && cross(in, out) > 0;
          }
      }

    for (unsigned int start = 0; rest.size() >= 3; ++start)
      {
        const unsigned int n       = rest.size();
        bool               clipped = false;
        for (unsigned int n_corners = std::min(n, 4U); n_corners >= 3; --n_corners)
          for (unsigned int i = 0; i < n && !clipped; ++i)
            clipped = clip_ear((start + i) % n, n_corners, convex);
        if (!clipped)
          {
            // Only round-off leaves a polygon without an ear, by way of a spike with no area.
            const auto area_at = [&](const unsigned int i) {
              return std::abs(turn(rest[(i + n - 1) % n], rest[i], rest[next_of(i, n)]));
            };
            unsigned int flattest = 0;
            for (unsigned int i = 1; i < n; ++i)
              if (area_at(i) < area_at(flattest))
                flattest = i;
            rest.erase(rest.begin() + flattest);
          }
      }
  }

  bool
  PolygonPatches::clip_ear(const unsigned int first,
                           const unsigned int n_corners,
                           const bool         convex)
  {
    const unsigned int n = rest.size();
    Patch              patch;
    for (unsigned int k = 0; k < 4; ++k)
      patch.corners[k] = rest[(first + std::min(k, n_corners - 1)) % n];
    const auto corner = [&](const unsigned int k) -> const Point2 & {
      return patch.corners[k % n_corners];
    };

    for (unsigned int k = 0; k < n_corners; ++k)
      if (turn(corner(k), corner(k + 1), corner(k + 2)) <= 0)
        return false;
    for (unsigned int other = n_corners; other < n && !convex; ++other)
      {
        const Point2 &point  = rest[(first + other) % n];
        bool          inside = true;
        for (unsigned int k = 0; k < n_corners && inside; ++k)
          inside = cross(corner(k + 1) - corner(k), point - corner(k)) >=
                   -1e-14 * corner(k).distance_square(corner(k + 1));
        if (inside)
          return false;
      }

    patches.push_back(patch);
    for (unsigned int k = 2, position = first + 1; k < n_corners; ++k)
      {
        position %= rest.size();
        rest.erase(rest.begin() + position);
      }
    return true;
  }

  void
  PolygonRule::reinit(const std::vector<Patch> &patches, const LineRule &line)
  {
    points.clear();
    weights.clear();
    for (const Patch &patch : patches)
      add(patch, line, line);
  }

  void
  PolygonRule::add(const Patch &patch, const LineRule &along, const LineRule &across)
  {
    std::size_t q = points.size();
    points.resize(q + along.points.size() * across.points.size());
    weights.resize(points.size());
    for (unsigned int i = 0; i < along.points.size(); ++i)
      {
        const double s          = along.points[i];
        Vector2      lower_side = patch.corners[1] - patch.corners[0],
                upper_side      = patch.corners[2] - patch.corners[3];
        Point2 bottom = patch.corners[0] + s * lower_side, top = patch.corners[3] + s * upper_side;
        if (patch.is_curved())
          {
            const Vector2 bulge = patch.arc.bulge(s), slope = patch.arc.bulge_derivative(s);
            bottom += patch.bulge_factors[0] * bulge;
            top += patch.bulge_factors[1] * bulge;
            lower_side += patch.bulge_factors[0] * slope;
            upper_side += patch.bulge_factors[1] * slope;
          }
        const Vector2 rise           = top - bottom;
        const double  lower_jacobian = cross(lower_side, rise),
                     upper_jacobian  = cross(upper_side, rise);
        for (unsigned int j = 0; j < across.points.size(); ++j, ++q)
          {
            const double t = across.points[j];
            points[q]      = bottom + t * rise;
            weights[q]     = along.weights[i] * across.weights[j] *
                         std::abs(lower_jacobian + t * (upper_jacobian - lower_jacobian));
          }
      }
  }
} // namespace dealvem::internal
