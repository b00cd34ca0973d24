#include "geometry/placed_face.h"
#include "geometry/polygon_triangles.h"

namespace dealvem::internal
{
  namespace
  {
    /// The shadows, on the plane of @p screen, of convex parts that make up the @p face.
    std::vector<Polygon>
    convex_shadows(const PlacedFace &face, const PlacedFace &screen)
    {
      Polygon shadow;
      for (const Point3 &point : face.loop)
        shadow.push_back(screen.shadow_of(point));
      std::vector<Polygon> parts;
      if (is_convex(face.polygon))
        parts.push_back(shadow);
      else
        for (const auto &[a, b, c] : triangulate(face.polygon))
          parts.push_back({shadow[a], shadow[b], shadow[c]});
      if (face.frame.normal * screen.frame.normal < 0)
        for (Polygon &part : parts)
          std::reverse(part.begin(), part.end());
      return parts;
    }

    /// Sutherland and Hodgman's clipping.
    Polygon
    convex_intersection(Polygon rest, const Polygon &window)
    {
      Polygon kept;
      for (unsigned int w = 0; w < window.size() && !rest.empty(); ++w)
        {
          const Point2 &a = window[w], &b = window[next_of(w, window.size())];
          kept.clear();
          for (unsigned int k = 0; k < rest.size(); ++k)
            {
              const Point2 &p = rest[k], &q = rest[next_of(k, rest.size())];
              const double  at_p = cross(b - a, p - a), at_q = cross(b - a, q - a);
              if (at_p >= 0)
                kept.push_back(p);
              if ((at_p >= 0) != (at_q >= 0))
                kept.push_back(p + at_p / (at_p - at_q) * (q - p));
            }
          rest.swap(kept);
        }
      return rest;
    }

    bool
    straddles(const PlacedFace &face, const PlacedFace &plane, const double margin)
    {
      double low = 0, high = 0;
      for (const Point3 &point : face.loop)
        {
          low  = std::min(low, plane.height_of(point));
          high = std::max(high, plane.height_of(point));
        }
      return low < -margin && high > margin;
    }

    void
    add_passages(const PlacedFace &face, const PlacedFace &plane, Loop &passages)
    {
      for (unsigned int k = 0; k < face.loop.size(); ++k)
        {
          const Point3 &p = face.loop[k], &q = face.loop[next_of(k, face.loop.size())];
          if (const double at_p = plane.height_of(p), at_q = plane.height_of(q);
              (at_p < 0) != (at_q < 0))
            passages.push_back(p + at_p / (at_p - at_q) * (q - p));
        }
    }
  } // namespace

  void
  PlacedFace::reinit()
  {
    frame.reinit(loop, polygon);
    warp = 0;
    for (const Point3 &point : loop)
      warp = std::max(warp, std::abs(height_of(point)));
  }

  bool
  PlacedFace::holds(const Point3 &point, const double margin) const
  {
    const Point2 shadow = shadow_of(point);
    return contains(polygon, shadow) && distance_to_boundary(polygon, shadow) > margin;
  }

  Point3
  PlacedFace::inner_point() const
  {
    const auto area_of = [&](const Triangle &t) {
      return turn(polygon[t[0]], polygon[t[1]], polygon[t[2]]);
    };
    const std::vector<Triangle> triangles = triangulate(polygon);
    const auto [a, b, c]                  = *std::max_element(
      triangles.begin(), triangles.end(), [&](const Triangle &one, const Triangle &other) {
        return area_of(one) < area_of(other);
      });
    return loop[a] + 0.317 * (loop[b] - loop[a]) + 0.359 * (loop[c] - loop[a]);
  }

  BoxTreeOf<3>::Box
  PlacedFace::box(const double margin) const
  {
    const auto [lower, upper] = bounding_corners(loop);
    return BoxTreeOf<3>::around(lower, upper, margin);
  }

  std::optional<CommonPart>
  find_common_part(const PlacedFace &a, const PlacedFace &b, const double margin)
  {
    if (a.frame.area < b.frame.area)
      return find_common_part(b, a, margin);
    double                     widest = margin;
    std::optional<Point2>      center;
    const std::vector<Polygon> windows = convex_shadows(a, a);
    for (const Polygon &part : convex_shadows(b, a))
      for (const Polygon &window : windows)
        if (const Polygon common = convex_intersection(part, window); common.size() >= 3)
          if (const double length = perimeter(common);
              length > 2 * margin && 2 * signed_area(common) > widest * length)
            {
              widest = 2 * signed_area(common) / length;
              center = centroid(common);
            }
    if (!center)
      return std::nullopt;
    const Point3 place = a.frame.origin + a.frame.lifted(*center);
    return CommonPart{place, -b.height_of(place) / (a.frame.normal * b.frame.normal)};
  }

  bool
  are_coplanar(const PlacedFace &a, const PlacedFace &b, const double margin)
  {
    if (a.frame.area < b.frame.area)
      return are_coplanar(b, a, margin);
    return std::all_of(b.loop.begin(), b.loop.end(), [&](const Point3 &point) {
      return std::abs(a.height_of(point)) <= margin;
    });
  }

  std::optional<Point3>
  find_collision(const PlacedFace &a, const PlacedFace &b, double margin)
  {
    margin += a.warp + b.warp;
    if (a.frame.normal * b.frame.normal > 0.99 && are_coplanar(a, b, margin))
      {
        const std::optional<CommonPart> common = find_common_part(a, b, margin);
        return common ? std::optional(common->place) : std::nullopt;
      }
    if (!straddles(a, b, margin) || !straddles(b, a, margin))
      return std::nullopt;

    // The edges cut the line of the two planes into stretches. One that lies in both faces is a
    // crossing.
    Loop passages;
    add_passages(a, b, passages);
    add_passages(b, a, passages);
    const Vector3 along = cross_product_3d(a.frame.normal, b.frame.normal);
    std::vector<std::pair<double, unsigned int>> order;
    for (unsigned int k = 0; k < passages.size(); ++k)
      order.emplace_back((passages[k] - a.frame.origin) * along, k);
    std::sort(order.begin(), order.end());
    for (unsigned int k = 1; k < order.size(); ++k)
      if (const Point3 middle = (passages[order[k - 1].second] + passages[order[k].second]) / 2;
          a.holds(middle, margin) && b.holds(middle, margin))
        return middle;
    return std::nullopt;
  }

  bool
  is_simple(const Loop &loop)
  {
    thread_local Polygon polygon;
    FaceFrame            frame;
    frame.reinit(loop, polygon);
    return frame.area > 1e-14 * std::pow(perimeter(polygon), 2) && !find_self_intersection(polygon);
  }
} // namespace dealvem::internal
