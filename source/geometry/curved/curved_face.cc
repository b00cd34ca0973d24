#include "geometry/curved/curved_face.h"
#include "polynomials/gauss_rules.h"

namespace dealvem::internal
{
  namespace
  {
    /// From this aspect ratio on, a quadrilateral is a strip. No regular mesh has it exactly, so
    /// the top and the bottom of a thin cell are treated alike.
    constexpr double least_strip_aspect = 3.71;

    /// The point of a @p patch, and its derivatives.
    std::pair<Point2, std::array<Vector2, 2>>
    place_in(const Patch &patch, const double s, const double t)
    {
      const std::array<Point2, 4> &c     = patch.corners;
      Vector2                      along = (1 - t) * (c[1] - c[0]) + t * (c[2] - c[3]),
              across                     = (1 - s) * (c[3] - c[0]) + s * (c[2] - c[1]);
      if (patch.is_curved())
        {
          along += patch.bulge_factor(t) * patch.arc.bulge_derivative(s);
          across += (patch.bulge_factors[1] - patch.bulge_factors[0]) * patch.arc.bulge(s);
        }
      return {patch.at(s, t), {{along, across}}};
    }

    CurvePointer
    shadow_of_curve(const SpaceCurve &curve,
                    const FaceFrame  &frame,
                    const Point2     &start,
                    const Point2     &end)
    {
      const bool is_reversed = lexicographically_less(end, start);
      Curve      flat        = {is_reversed ? end : start, is_reversed ? start : end, {}};
      for (const Vector3 &coefficient : curve.coefficients)
        flat.coefficients.push_back((is_reversed && flat.degree() % 2 == 0 ? -1. : 1.) *
                                    frame.flattened(coefficient));
      while (!flat.coefficients.empty() &&
             flat.coefficients.back().norm() < 1e-15 * start.distance(end))
        flat.coefficients.pop_back();
      return flat.coefficients.empty() ? nullptr : std::make_shared<const Curve>(std::move(flat));
    }
  } // namespace

  void
  SurfaceRule::clear()
  {
    points.clear();
    normals.clear();
    flat.points.clear();
    flat.weights.clear();
  }

  CurvedFace::CurvedFace(Loop                           new_corners,
                         std::vector<SpaceCurvePointer> new_curves,
                         PlanePolynomial                new_heights,
                         const double                   new_misfit)
    : corners(std::move(new_corners))
    , curves(std::move(new_curves))
    , diameter(internal::diameter(corners))
  {
    curves.resize(corners.size());
    choose_chart();
    set_heights(std::move(new_heights), new_misfit);
  }

  CurvedFace::CurvedFace(Loop new_corners, std::vector<SpaceCurvePointer> new_curves)
    : CurvedFace(std::move(new_corners), std::move(new_curves), {}, 0)
  {
    if (chart == Chart::plane)
      fit({}, 1e-13 * (diameter + corners[0].norm()));
  }

  CurvedFace
  CurvedFace::flat(const Loop &corners)
  {
    CurvedFace face;
    face.corners  = corners;
    face.diameter = internal::diameter(corners);
    face.curves.resize(corners.size());
    face.choose_chart();
    face.integrate(2);
    return face;
  }

  bool
  CurvedFace::has_curves() const
  {
    return std::any_of(curves.begin(), curves.end(), [](const SpaceCurvePointer &curve) {
      return curve != nullptr;
    });
  }

  bool
  CurvedFace::leaves_plane(const Vector3 &normal) const
  {
    const std::vector<Point2> places = inner_places(2);
    return std::any_of(places.begin(), places.end(), [&](const Point2 &place) {
      return std::abs(at(place).point * normal) > 1e-6 * diameter;
    });
  }

  void
  CurvedFace::choose_chart()
  {
    const unsigned int n         = corners.size();
    const auto         is_convex = [&] {
      for (unsigned int k = 0; k < n; ++k)
        if (const Point2 &a = polygon[k], &b = polygon[(k + 1) % n], &c = polygon[(k + 2) % n];
            !(turn(a, b, c) > (n == 3 ? 0 : 0.05) * a.distance(b) * b.distance(c)))
          return false;
      return true;
    };
    const auto takes_own_chart = [&] {
      chart = n == 3 ? Chart::triangle : Chart::quadrilateral;
      if (n > 4 || !is_convex() || (has_curves() && !is_unfolded()))
        chart = Chart::plane;
      return chart != Chart::plane;
    };

    frame.reinit(corners, polygon);
    for (unsigned int k = 0; k < 2 && n == 4; ++k)
      {
        const auto length = [&](const unsigned int side) {
          return corners[side].distance(corners[next_of(side, 4)]);
        };
        const double width    = std::max(length(1 - k), length(3 - k));
        const auto   is_bowed = [&](const unsigned int side) {
          return curves[side] != nullptr && curves[side]->height() > 1e-3 * width;
        };
        if (std::min(length(k), length(k + 2)) > least_strip_aspect * width &&
            (is_bowed(k) || is_bowed(k + 2)) && takes_own_chart())
          {
            long_edge = k;
            return;
          }
      }

    if (has_curves())
      {
        constexpr unsigned int n_parts = 4;
        Loop                   outline;
        for (unsigned int k = 0; k < n; ++k)
          for (unsigned int step = 0; step < (curves[k] != nullptr ? n_parts : 1); ++step)
            outline.push_back(on_edge(k, 1. * step / n_parts));
        frame.reinit(outline, polygon);
        frame.origin = corners[0];
        polygon.clear();
        for (const Point3 &corner : corners)
          polygon.push_back(frame.flattened(corner - corners[0]));
      }
    takes_own_chart();
  }

  // Where two edges continue each other, the blend may fold within a hair of their corner. Signed
  // weights make up for that.
  bool
  CurvedFace::is_unfolded() const
  {
    const std::vector<Point2> places = inner_places(4);
    return std::all_of(places.begin(), places.end(), [this](const Point2 &place) {
      return blend(place).normal() * frame.normal > 0;
    });
  }

  std::array<Vector3, 2>
  CurvedFace::profile(const unsigned int k, const double t) const
  {
    return curves[k]->profile(t, curves[k]->start != corners[k]);
  }

  std::array<Vector3, 2>
  CurvedFace::bulge(const unsigned int k, const double s) const
  {
    if (curves[k] == nullptr)
      return {};
    const auto [value, slope] = profile(k, s);
    return {{s * (1 - s) * value, (1 - 2 * s) * value + s * (1 - s) * slope}};
  }

  Point3
  CurvedFace::on_edge(const unsigned int k, const double s) const
  {
    return Point3((corners[k] - corners[0]) +
                  s * (corners[next_of(k, corners.size())] - corners[k]) + bulge(k, s)[0]);
  }

  // A quadrilateral follows Coons's formula. A triangle adds λ_i λ_j b(t) / (t (1 - t)) for the
  // bulge b of each edge, with t = (1 + λ_j - λ_i) / 2. Both are polynomials.
  SurfacePoint
  CurvedFace::blend(const Point2 &place) const
  {
    const double u = place[0], v = place[1];
    if (chart == Chart::plane)
      return {Point3(frame.lifted(place)), frame.axes};
    const Vector3 first = corners[1] - corners[0], last = corners.back() - corners[0];
    SurfacePoint  result = {Point3(u * first + v * last), {{first, last}}};
    const auto    add    = [&](const unsigned int k,
                         const double       t,
                         const Vector2     &gradient_of_t,
                         const double       weight,
                         const Vector2     &gradient_of_weight) {
      if (curves[k] == nullptr)
        return;
      const auto [value, slope] = profile(k, t);
      result.point += weight * value;
      for (unsigned int d = 0; d < 2; ++d)
        result.tangents[d] += gradient_of_weight[d] * value + weight * gradient_of_t[d] * slope;
    };
    if (chart == Chart::triangle)
      {
        const std::array<double, 3> shares    = {{1 - u - v, u, v}};
        const std::array<Point2, 3> gradients = {{{-1, -1}, {1, 0}, {0, 1}}};
        for (unsigned int i = 0; i < 3; ++i)
          {
            const unsigned int j = next_of(i, 3);
            add(i,
                (1 + shares[j] - shares[i]) / 2,
                (gradients[j] - gradients[i]) / 2,
                shares[i] * shares[j],
                shares[i] * gradients[j] + shares[j] * gradients[i]);
          }
        return result;
      }
    const Vector3 twist = (corners[2] - corners[3]) - first;
    result.point += u * v * twist;
    result.tangents[0] += v * twist;
    result.tangents[1] += u * twist;
    const double in_u = u * (1 - u), in_v = v * (1 - v);
    add(0, u, Point2(1, 0), in_u * (1 - v), Point2((1 - 2 * u) * (1 - v), -in_u));
    add(1, v, Point2(0, 1), in_v * u, Point2(in_v, (1 - 2 * v) * u));
    add(2, 1 - u, Point2(-1, 0), in_u * v, Point2((1 - 2 * u) * v, in_u));
    add(3, 1 - v, Point2(0, -1), in_v * (1 - u), Point2(-in_v, (1 - 2 * v) * (1 - u)));
    return result;
  }

  Point2
  CurvedFace::argument(const Point2 &place) const
  {
    return chart == Chart::plane    ? frame.standardized(place) / 2 :
           chart == Chart::triangle ? Point2(2 * place[0] - 2. / 3, 2 * place[1] - 2. / 3) :
                                      Point2(2 * place[0] - 1, 2 * place[1] - 1);
  }

  std::pair<double, Vector2>
  CurvedFace::bubble(const Point2 &place) const
  {
    const double u = place[0], v = place[1];
    if (chart == Chart::plane)
      return {1, Point2()};
    if (chart == Chart::triangle)
      return {u * v * (1 - u - v), Point2(v * (1 - 2 * u - v), u * (1 - u - 2 * v))};
    return {u * (1 - u) * v * (1 - v),
            Point2((1 - 2 * u) * v * (1 - v), (1 - 2 * v) * u * (1 - u))};
  }

  SurfacePoint
  CurvedFace::at(const Point2 &place) const
  {
    SurfacePoint result = blend(place);
    if (heights.n_powers == 0)
      return result;
    const auto [value, slope]         = heights.value_and_gradient(argument(place));
    const auto [factor, factor_slope] = bubble(place);
    const Vector2 gradient =
      value * factor_slope +
      factor * (chart == Chart::plane ? frame.from_standardized(slope) / 2 : 2 * slope);
    result.point += factor * value * frame.normal;
    for (unsigned int d = 0; d < 2; ++d)
      result.tangents[d] += gradient[d] * frame.normal;
    return result;
  }

  [[gnu::flatten]] SurfacePoint
  CurvedFace::at(const Patch &patch, const double s, const double t) const
  {
    const auto [place, steps] = place_in(patch, s, t);
    const SurfacePoint own    = at(place);
    return {own.point,
            {{steps[0][0] * own.tangents[0] + steps[0][1] * own.tangents[1],
              steps[1][0] * own.tangents[0] + steps[1][1] * own.tangents[1]}}};
  }

  Point2
  CurvedFace::place_of_corner(const unsigned int k) const
  {
    if (chart == Chart::plane)
      return polygon[k];
    return {k == 1 || (k == 2 && chart == Chart::quadrilateral) ? 1. : 0., k >= 2 ? 1. : 0.};
  }

  Point2
  CurvedFace::place_under(const Point3 &point) const
  {
    if (chart == Chart::plane)
      return frame.flattened(point);
    Point2 place(0.4, 0.4);
    for (unsigned int step = 0; step < 30; ++step)
      {
        const SurfacePoint here = blend(place);
        const Vector2      miss = frame.flattened(point - here.point),
                      a = frame.flattened(here.tangents[0]), b = frame.flattened(here.tangents[1]);
        // Where the chart folds, there is no way on.
        if (!(cross(a, b) > 0))
          break;
        const Vector2 change = Point2(cross(miss, b), cross(a, miss)) / cross(a, b);
        for (unsigned int d = 0; d < 2; ++d)
          place[d] = std::clamp(place[d] + change[d], -0.25, 1.25);
        if (change.norm() < 1e-9)
          break;
      }
    return place;
  }

  Point2
  CurvedFace::place_near(const Point3 &point) const
  {
    Point2 place = place_under(point);
    if (chart != Chart::plane)
      {
        const double excess = chart == Chart::triangle ? std::max(place[0] + place[1] - 1, 0.) : 0;
        for (unsigned int d = 0; d < 2; ++d)
          place[d] = std::clamp(place[d] - excess / 2, 0., 1.);
        return place;
      }
    const CurvedPolygon rim       = shadow(curves);
    bool                is_inside = false;
    Point2              nearest   = polygon[0];
    for (unsigned int k = 0; k < polygon.size(); ++k)
      {
        const Point2 &a = polygon[k], &b = polygon[next_of(k, polygon.size())];
        const Curve  *curve = rim.sides[k].curve.get();
        is_inside =
          is_inside != (curve != nullptr ? crosses_ray(*curve, place) : crosses_ray(a, b, place));
        double s = closest_parameter(a, b, place);
        for (unsigned int step = 0; step < 4 && curve != nullptr; ++step)
          s = std::clamp(s + (place - rim.at(k, s)) * rim.tangent(k, s) /
                               rim.tangent(k, s).norm_square(),
                         0.,
                         1.);
        if (rim.at(k, s).distance(place) < nearest.distance(place))
          nearest = rim.at(k, s);
      }
    return is_inside ? place : nearest;
  }

  CurvedPolygon
  CurvedFace::shadow(const std::vector<SpaceCurvePointer> &edges) const
  {
    CurvedPolygon result;
    for (unsigned int k = 0; k < polygon.size(); ++k)
      if (edges[k] == nullptr || long_edge)
        result.add(polygon[k], nullptr);
      else
        {
          const Point2 &from = polygon[k], &to = polygon[next_of(k, polygon.size())];
          result.add(from,
                     edges[k]->start == corners[k] ? shadow_of_curve(*edges[k], frame, from, to) :
                                                     shadow_of_curve(*edges[k], frame, to, from));
        }
    return result;
  }

  std::vector<Patch>
  CurvedFace::patches() const
  {
    if (chart != Chart::plane)
      return {{{{place_of_corner(0),
                 place_of_corner(1),
                 place_of_corner(2),
                 place_of_corner(corners.size() - 1)}}}};
    PolygonPatches parts;
    if (const CurvedPolygon rim = shadow(curves); !rim.is_curved())
      parts.reinit(polygon);
    else if (parts.reinit(rim))
      return {};
    return parts.get();
  }

  Point2
  CurvedFace::flattened(const Point2 &place) const
  {
    return long_edge ?
             Patch{{{polygon[0], polygon[1], polygon[2], polygon[3]}}}.at(place[0], place[1]) :
             frame.flattened(blend(place).point);
  }

  void
  CurvedFace::add_points(const Patch    &patch,
                         const LineRule &along,
                         const LineRule &across,
                         SurfaceRule    &rule) const
  {
    std::size_t       q   = rule.points.size();
    const std::size_t end = q + along.points.size() * across.points.size();
    rule.points.resize(end);
    rule.normals.resize(end);
    rule.flat.points.resize(end);
    rule.flat.weights.resize(end);
    for (unsigned int i = 0; i < along.points.size(); ++i)
      for (unsigned int j = 0; j < across.points.size(); ++j, ++q)
        {
          const double s = along.points[i], t = across.points[j],
                       weight       = along.weights[i] * across.weights[j];
          const SurfacePoint here   = at(patch, s, t);
          const Vector3      normal = weight * here.normal();
          rule.points[q]            = here.point;
          rule.normals[q]           = normal;
          rule.flat.points[q]       = frame.flattened(here.point);
          rule.flat.weights[q]      = normal * frame.normal;
          if (!long_edge)
            continue;
          const auto [place, steps] = place_in(patch, s, t);
          const auto [flat, sides] =
            place_in({{{polygon[0], polygon[1], polygon[2], polygon[3]}}}, place[0], place[1]);
          rule.flat.points[q]  = flat;
          rule.flat.weights[q] = weight * cross(steps[0], steps[1]) * cross(sides[0], sides[1]);
        }
  }

  void
  CurvedFace::get_rule(const unsigned int n, SurfaceRule &rule) const
  {
    rule.clear();
    for (const Patch &patch : patches())
      add_points(patch, gauss_rule(n), gauss_rule(n), rule);
  }

  void
  CurvedFace::integrate(const unsigned int n_points)
  {
    thread_local SurfaceRule rule;
    get_rule(n_points, rule);
    integrals = {};
    for (unsigned int q = 0; q < rule.points.size(); ++q)
      {
        integrals.area += rule.normals[q].norm();
        integrals.normal += rule.normals[q];
        integrals.moment += rule.points[q] * rule.normals[q] * rule.points[q];
        integrals.flux += outer_product(rule.points[q], rule.normals[q]);
      }
  }

  unsigned int
  CurvedFace::n_gauss_points(const unsigned int n) const
  {
    return std::min({n_points_for_degree(2 * n - 1, diameter), 2 * n + 3, max_line_points});
  }

  // The area element raises the degree by one, and so does each power of the sag.
  unsigned int
  CurvedFace::n_points_for_degree(const unsigned int degree, const double length) const
  {
    const double ratio    = std::min(2 * sag / length, 0.3),
                 n_powers = ratio < 1e-12 ? 0 : -24 / std::log(ratio);
    return static_cast<unsigned int>(std::ceil((degree + 1 + n_powers) / 2));
  }
} // namespace dealvem::internal
