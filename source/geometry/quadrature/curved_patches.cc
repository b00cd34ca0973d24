// The member of PolygonPatches for curved sides.
//
// A curved patch is swept out by the segments from a point to an arc. If each such point sees its
// arc from the inside, all Jacobians are positive. The patches' outlines add up to the polygon's,
// so they then cover it exactly once.

#include "geometry/polygon_triangles.h"
#include "geometry/quadrature/polygon_quadrature.h"

namespace dealvem::internal
{
  namespace
  {
    enum class Sight
    {
      /// The Jacobian stays well above zero, and so between the samples too.
      clear,
      /// It may vanish at an end, as at a cusp. A polynomial that stands for such a side misses the
      /// tangent by a little.
      grazing
    };

    /// Add the patch between the side from @p a to @p b and the @p apex, if that sees all of it.
    bool
    add_fan(const Point2       &a,
            const Point2       &b,
            const Arc          &side,
            const Point2       &apex,
            const Sight         sight,
            std::vector<Patch> &patches)
    {
      double least = turn(a, b, apex), largest = least;
      // The bend bounds the bulge and its slope, which settles most arcs.
      const double bend = side.curve != nullptr ? side.curve->bend() : 0;
      if (bend > 0 && !(bend * (std::max(apex.distance(a), apex.distance(b)) / 2 +
                                a.distance(b) / 8 + bend / 16) <
                        0.9 * least))
        {
          std::vector<double> samples = Curve::inner_parameters(2 * side.curve->degree() + 8);
          samples.insert(samples.end(), {0., 1.});
          for (const double s : samples)
            {
              const Vector2 tangent = b - a + side.bulge_derivative(s),
                            ray     = (apex - a) - s * (b - a) - side.bulge(s);
              const double jacobian =
                cross(tangent, ray) + (sight == Sight::grazing && s * (1 - s) == 0 ?
                                         1e-3 * tangent.norm() * ray.norm() :
                                         0);
              least   = std::min(least, jacobian);
              largest = std::max(largest, jacobian);
            }
        }
      if (!(least > (sight == Sight::clear ? 0.02 * largest : 0)))
        return false;
      patches.push_back({{{a, b, apex, apex}}, side});
      return true;
    }

    bool
    cut_as_star(const CurvedPolygon &polygon, std::vector<Patch> &patches)
    {
      const Polygon &vertices = polygon.vertices;
      const Point2   center   = centroid(polygon.outline(2));
      unsigned int   n_turns  = 0;
      for (unsigned int i = 0; i < vertices.size(); ++i)
        {
          const Point2 &a = vertices[i], &b = vertices[next_of(i, vertices.size())];
          if (!add_fan(a, b, polygon.sides[i], center, Sight::clear, patches))
            return false;
          n_turns += a[1] <= center[1] && b[1] > center[1] ? 1 : 0;
          if (patches.size() < 2 || polygon.sides[i].curve != nullptr)
            continue;
          // Two straight triangles need half the points as one convex quadrilateral.
          if (Patch &last = patches[patches.size() - 2]; last.is_triangle() && !last.is_curved() &&
                                                         turn(last.corners[0], a, b) > 0 &&
                                                         turn(b, center, last.corners[0]) > 0)
            {
              last.corners[2] = b;
              patches.pop_back();
            }
        }
      return n_turns <= 1;
    }

    /// Cut a polygon whose chords do not cross. Returns which curved sides bulge too far for that.
    std::vector<bool>
    cut_by_triangles(const CurvedPolygon &polygon, const Sight sight, std::vector<Patch> &patches)
    {
      const Polygon    &points = polygon.vertices;
      std::vector<bool> is_too_bent(points.size());
      for (const Triangle &triangle : triangulate(points))
        {
          const auto         corner = [&](const unsigned int k) { return points[triangle[k % 3]]; };
          std::array<Arc, 3> sides;
          unsigned int       n_curved = 0, base = 0;
          for (unsigned int k = 0; k < 3; ++k)
            if (next_of(triangle[k], points.size()) == triangle[(k + 1) % 3] &&
                polygon.sides[triangle[k]].curve != nullptr)
              {
                sides[k] = polygon.sides[triangle[k]];
                base     = k;
                ++n_curved;
              }
          if (n_curved <= 1 &&
              add_fan(
                corner(base), corner(base + 1), sides[base], corner(base + 2), sight, patches))
            continue;
          const Point2 center = (corner(0) + corner(1) + corner(2)) / 3;
          for (unsigned int k = 0; k < 3 && n_curved > 0; ++k)
            if (!add_fan(corner(k), corner(k + 1), sides[k], center, sight, patches))
              is_too_bent[triangle[sides[k].curve != nullptr ? k : base]] = true;
        }
      return is_too_bent;
    }

    CurvedPolygon
    with_halved_sides(const CurvedPolygon &polygon, const std::vector<bool> &is_chosen)
    {
      CurvedPolygon finer;
      for (unsigned int i = 0; i < polygon.vertices.size(); ++i)
        {
          const Arc &side = polygon.sides[i];
          finer.vertices.push_back(polygon.vertices[i]);
          finer.sides.push_back(side);
          if (is_chosen[i] && side.curve != nullptr)
            {
              finer.vertices.push_back(polygon.at(i, 0.5));
              finer.sides.back() = side.part(0, 0.5);
              finer.sides.push_back(side.part(0.5, 1));
            }
        }
      return finer;
    }
  } // namespace

  std::optional<Point2>
  PolygonPatches::reinit(const CurvedPolygon &polygon)
  {
    patches.clear();
    if (cut_as_star(polygon, patches))
      return std::nullopt;

    // In the end the chords are as good as the arcs, unless the arcs cross.
    constexpr unsigned int max_halvings = 8;
    CurvedPolygon          pieces       = polygon;
    Point2                 trouble      = polygon.vertices[0];
    for (unsigned int round = 0;
         round <= max_halvings && pieces.vertices.size() <= polygon.vertices.size() + 1000;
         ++round)
      {
        patches.clear();
        std::vector<bool>     is_too_bent(pieces.vertices.size(), true);
        std::optional<Point2> crossing = find_self_intersection(pieces.outline(4));
        if (!crossing)
          crossing = find_self_intersection(pieces.vertices);
        if (crossing)
          trouble = *crossing;
        else if (signed_area(pieces.vertices) > 0)
          {
            is_too_bent =
              cut_by_triangles(pieces, round < 2 ? Sight::clear : Sight::grazing, patches);
            const auto worst = std::find(is_too_bent.begin(), is_too_bent.end(), true);
            if (worst == is_too_bent.end())
              return std::nullopt;
            trouble = pieces.at(worst - is_too_bent.begin(), 0.5);
          }
        pieces = with_halved_sides(pieces, is_too_bent);
      }
    patches.clear();
    return trouble;
  }
} // namespace dealvem::internal
