#include <deal.II/base/table.h>
#include <deal.II/grid/manifold.h>

#include "geometry/curved/face_sources.h"
#include "geometry/polygon_triangles.h"

namespace dealvem::internal
{
  namespace
  {
    /// The blend of a triangle or a quadrilateral, with its sum taken on the @p manifold. It meets
    /// the edges, even where they leave the manifold's own lines.
    Point3
    blend_on(const dealii::Manifold<3, 3> &manifold, const CurvedFace &face, const Point2 &place)
    {
      const double              u = place[0], v = place[1];
      const unsigned int        n = face.corners.size();
      const std::vector<double> shares =
        n == 3 ? std::vector{1 - u - v, u, v} :
                 std::vector{(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v};
      Loop                points  = face.corners;
      std::vector<double> weights = shares;
      for (unsigned int i = 0; i < n; ++i)
        {
          const unsigned int j = next_of(i, n);
          const double       t = n == 3 ? (1 + shares[j] - shares[i]) / 2 :
                                          shares[j] / (shares[i] + shares[j]),
                       weight =
                         n == 3 ? shares[i] * shares[j] / (t * (1 - t)) : shares[i] + shares[j];
          points.push_back(face.corners[0] + face.on_edge(i, t));
          weights.push_back(weight);
          weights[i] -= (1 - t) * weight;
          weights[j] -= t * weight;
        }
      return weighted_point(manifold, points, weights);
    }
  } // namespace

  Point3
  weighted_point(const dealii::Manifold<3, 3> &manifold,
                 const Loop                   &points,
                 const std::vector<double>    &weights)
  {
    return manifold.get_new_point({points.data(), points.size()}, {weights.data(), weights.size()});
  }

  void
  follow_manifold(CurvedFace &face, const dealii::Manifold<3, 3> &manifold)
  {
    face.follow([&](const unsigned int n) {
      Loop points;
      if (face.chart != CurvedFace::Chart::plane)
        for (const Point2 &place : face.inner_places(n))
          points.push_back(blend_on(manifold, face, place));
      else
        for (const auto &[a, b, c] : triangulate(face.polygon))
          for (const double s : Curve::inner_parameters(n + 1))
            for (const double t : Curve::inner_parameters(n + 1))
              points.push_back(weighted_point(manifold,
                                              {face.corners[a], face.corners[b], face.corners[c]},
                                              {(1 - s) * (1 - t), s * (1 - t), t}));
      return points;
    });
  }

  void
  follow_image(CurvedFace &face, const CurvedFace &source, const PointMap &map)
  {
    face.follow([&](const unsigned int n) {
      Loop points;
      for (const Point2 &place : source.inner_places(n))
        points.push_back(map(source.corners[0] + source.at(place).point));
      return points;
    });
    face.misfit = std::max(face.misfit, source.misfit * face.diameter / source.diameter);
  }

  void
  follow_whole(CurvedFace &face, const CurvedFace &whole)
  {
    face.follow([&](const unsigned int n) {
      Loop points;
      for (const Point2 &place : face.inner_places(n))
        points.push_back(lifted_to(whole, face.corners[0] + face.at(place).point));
      return points;
    });
    face.misfit = std::max(face.misfit, whole.misfit);
  }

  void
  follow_parts(CurvedFace &face, const std::vector<CurvedFacePointer> &parts)
  {
    face.follow([&](const unsigned int n) {
      Loop points;
      for (const CurvedFacePointer &part : parts)
        for (const Point2 &place : part->inner_places(n))
          points.push_back(part->corners[0] + part->at(place).point);
      return points;
    });
  }

  Point3
  lifted_to(const CurvedFace &face, const Point3 &point)
  {
    return face.corners[0] + face.at(face.place_under(Point3(point - face.corners[0]))).point;
  }

  SpaceCurvePointer
  curve_within(const CurvedFace &face, const Point3 &a, const Point3 &b)
  {
    if (lexicographically_less(b, a))
      return curve_within(face, b, a);
    const double tolerance = 1e-9 * face.diameter + 1e-14 * a.norm();
    for (unsigned int k = 0; k < face.corners.size(); ++k)
      {
        const Point3 &from = face.corners[k], &to = face.corners[next_of(k, face.corners.size())];
        const SpaceCurvePointer &edge = face.curves[k];
        if (edge == nullptr)
          {
            if (std::max(distance_to_segment(from, to, a), distance_to_segment(from, to, b)) <=
                tolerance)
              return nullptr;
            continue;
          }
        if (edge->start == a && edge->end == b)
          return edge;
        // The other faces of the edge must arrive at the same bits.
        const double reach = 1e-9 * from.distance(to) + 1e-14 * edge->start.norm();
        if (const std::optional<double> first = edge->locate(a, reach),
            last                              = edge->locate(b, reach);
            first && last)
          return edge->part(*first, *last, a, b);
      }
    const Vector3 miss_at_a = a - lifted_to(face, a), miss_at_b = b - lifted_to(face, b);
    return SpaceCurve::fit(a, b, [&](const double t) {
      return lifted_to(face, a + t * (b - a)) + ((1 - t) * miss_at_a + t * miss_at_b);
    });
  }

  SpaceCurvePointer
  curve_in_plane(const CurvedFace &face, const Point3 &a, const Point3 &b, const Vector3 &normal)
  {
    if (lexicographically_less(b, a))
      return curve_in_plane(face, b, a, normal);
    const Vector3 miss_at_a = a - lifted_to(face, a), miss_at_b = b - lifted_to(face, b),
                  across = cross_product_3d(normal, b - a) / a.distance(b);
    // Where the plane all but touches the face, their intersection is of no use.
    constexpr double        least_sine = 0.3;
    bool                    is_clear   = true;
    const SpaceCurvePointer curve      = SpaceCurve::fit(a, b, [&](const double t) {
      const Vector3 shift = face.corners[0] + ((1 - t) * miss_at_a + t * miss_at_b);
      Point3        point = a + t * (b - a);
      for (unsigned int step = 0; step < 8 && is_clear; ++step)
        {
          const Point3       relative(point - shift);
          const SurfacePoint foot = face.at(face.place_under(relative));
          const Vector3      own  = foot.normal();
          is_clear                = std::abs(across * own) > least_sine * own.norm();
          const double change     = is_clear ? (foot.point - relative) * own / (across * own) : 0;
          point += change * across;
          if (std::abs(change) < 1e-9 * face.diameter)
            break;
        }
      return point;
    });
    return is_clear ? curve : curve_within(face, a, b);
  }

  std::optional<SpaceCurvePointer>
  intersection_of(const CurvedFace &first,
                  const CurvedFace &second,
                  const Point3     &a,
                  const Point3     &b)
  {
    if (lexicographically_less(b, a))
      return intersection_of(first, second, b, a);
    constexpr double least_sine = 0.2;
    bool             is_clear   = true;
    const Vector3    along      = (b - a) / a.distance(b);
    const auto       path       = [&](const double t) {
      // Newton's method, in the plane across the chord.
      Point3 point = a + t * (b - a);
      for (unsigned int step = 0; step < 6 && is_clear; ++step)
        {
          dealii::Tensor<2, 3> normals;
          Vector3              misses;
          normals[2] = along;
          for (const unsigned int k : {0, 1})
            {
              const CurvedFace  &face = k == 0 ? first : second;
              const Point3       relative(point - face.corners[0]);
              const SurfacePoint foot = face.at(face.place_under(relative));
              normals[k]              = foot.normal() / foot.normal().norm();
              misses[k]               = (foot.point - relative) * normals[k];
            }
          is_clear = std::abs(determinant(normals)) > least_sine;
          if (is_clear)
            point += invert(normals) * misses;
        }
      return point;
    };
    const SpaceCurvePointer curve = SpaceCurve::fit(a, b, path);
    return is_clear ? std::optional(curve) : std::nullopt;
  }
} // namespace dealvem::internal
