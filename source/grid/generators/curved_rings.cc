#include "base/errors.h"
#include "grid/cells/curved_cells.h"
#include "grid/generators/curved_rings.h"

namespace dealvem::internal
{
  namespace
  {
    Point2
    point_of(const BoundaryCurve<2> &curve, const double t)
    {
      const Point2 point = curve.path(t);
      require(
        point.norm() < 1e100, "A curve of the domain is NaN or infinite at the parameter ", t, '.');
      return point;
    }

    double
    angle_between(const Vector2 &a, const Vector2 &b)
    {
      return std::abs(std::atan2(cross(a, b), a * b));
    }

    /// How far the tangent turns to and fro.
    double
    total_turn(const Curve &curve)
    {
      double sum = 0;
      for (unsigned int k = 0; k < 16; ++k)
        sum += angle_between(curve.tangent(k / 16.), curve.tangent((k + 1) / 16.));
      return sum;
    }

  } // namespace

  CurvedRings::CurvedRings(const CurvedDomain<2> &domain,
                           const std::uint64_t    n_cells,
                           const unsigned int     level)
  {
    std::vector<const std::vector<BoundaryCurve<2>> *> rings = {&domain.boundary};
    for (const auto &hole : domain.holes)
      rings.push_back(&hole);

    Polygon rough;
    for (const Side &side :
         sides_of_ring(domain.boundary, 0, std::numeric_limits<double>::max(), 0.1))
      rough.push_back(side.a);
    extent               = perimeter(rough);
    const double factor  = std::ldexp(1., -2 * static_cast<int>(level)),
                 spacing = std::sqrt(std::abs(signed_area(rough)) / static_cast<double>(n_cells));
    for (unsigned int r = 0; r < rings.size(); ++r)
      {
        Polygon &polygon = r == 0 ? polygons.boundary : polygons.holes.emplace_back();
        for (const Side &side : sides_of_ring(
               *rings[r], r, factor * std::max(spacing / 4, 1e-6 * extent), factor * 0.02))
          {
            sides.push_back(side);
            polygon.push_back(side.a);
          }
      }
  }

  void
  CurvedRings::add_sides(const BoundaryCurve<2> &curve,
                         const double            max_length,
                         const double            max_turn,
                         std::vector<Side>      &ring)
  {
    // An odd number of parts does not fall into step with the waves of a periodic curve.
    constexpr unsigned int n_parts = 37;
    const Point2           start = point_of(curve, curve.from), end = point_of(curve, curve.to);
    const double           round_off = 1e-15 * (start.norm() + end.norm());
    const auto             parameter = [&](const unsigned int k) {
      return k == n_parts ? curve.to : curve.from + (curve.to - curve.from) * k / n_parts;
    };
    bool is_straight = start != end;
    for (unsigned int k = 1; k < n_parts; ++k)
      is_straight =
        is_straight && distance_to_segment(start, end, point_of(curve, parameter(k))) <= round_off;

    const std::size_t                                       first = ring.size();
    const std::function<void(double, double, unsigned int)> add =
      [&](const double from, const double to, const unsigned int depth) {
        const Point2 a = point_of(curve, from), b = point_of(curve, to),
                     middle = point_of(curve, (from + to) / 2);
        if (is_straight || depth == 20 || a.distance(b) < 1e4 * round_off / max_turn ||
            (a.distance(b) <= max_length && 2 * angle_between(middle - a, b - middle) <= max_turn))
          return ring.push_back({&curve, from, to, a, b, 0, ring.size() == first, is_straight});
        require(ring.size() < 10'000'000, "A curve of the domain is too rough near ", a, '.');
        add(from, (from + to) / 2, depth + 1);
        add((from + to) / 2, to, depth + 1);
      };
    if (is_straight)
      return add(curve.from, curve.to, 0);
    for (unsigned int k = 0; k < n_parts; ++k)
      add(parameter(k), parameter(k + 1), 0);
  }

  auto
  CurvedRings::sides_of_ring(const std::vector<BoundaryCurve<2>> &curves,
                             const unsigned int                   ring,
                             const double                         max_length,
                             const double                         max_turn) -> std::vector<Side>
  {
    require(!curves.empty(), "In the domain, ", ring_name(ring), " has no curves.");
    std::vector<Side> result;
    for (const BoundaryCurve<2> &curve : curves)
      {
        require(curve.path && curve.from != curve.to && std::isfinite(curve.to - curve.from),
                "In the domain, a curve of ",
                ring_name(ring),
                " has no path or no range of parameters.");
        add_sides(curve, max_length, max_turn, result);
      }
    Polygon polygon;
    for (const Side &side : result)
      polygon.push_back(side.a);
    const double tolerance = 1e-10 * perimeter(polygon) + 1e-15 * polygon[0].norm();
    for (unsigned int s = 0; s < result.size(); ++s)
      {
        const Point2 &next = polygon[next_of(s, polygon.size())];
        require(result[s].b.distance(next) <= tolerance,
                "In the domain, ",
                ring_name(ring),
                " is not closed: a curve ends at ",
                result[s].b,
                ", and the next starts at ",
                next,
                '.');
        result[s].b           = next;
        result[s].boundary_id = result[s].curve->boundary_id.value_or(ring);
      }

    // The inside is on the left.
    if ((signed_area(polygon) > 0) != (ring == 0))
      {
        const std::vector<Side> forward = std::exchange(result, {});
        for (std::size_t s = forward.size(); s-- > 0;)
          {
            const Side &side = forward[s];
            result.push_back({side.curve,
                              side.to,
                              side.from,
                              side.b,
                              side.a,
                              side.boundary_id,
                              forward[next_of(s, forward.size())].starts_curve,
                              side.is_straight});
          }
      }
    return result;
  }

  CurvedRings::Station
  CurvedRings::station_of(const PieceCorner &corner) const
  {
    const Side &side = sides[corner.segment];
    if (corner.point == side.a)
      return {side.a, side.from};
    const double t =
      side.from + closest_parameter(side.a, side.b, corner.point) * (side.to - side.from);
    return {side.is_straight ? corner.point : point_of(*side.curve, t), t};
  }

  void
  CurvedRings::add_edges(const Side        &side,
                         const Station     &first,
                         const Station     &last,
                         const unsigned int depth,
                         Corners           &corners) const
  {
    const auto path = [&](const double s) {
      return point_of(*side.curve, first.parameter + s * (last.parameter - first.parameter));
    };
    const Station      middle    = {path(0.5), (first.parameter + last.parameter) / 2};
    const bool         is_closed = first.point == last.point;
    const CurvePointer curve =
      is_closed || side.is_straight ? nullptr : Curve::fit(first.point, last.point, path);
    // Where a curve is not smooth, the edges shrink until the polynomials follow it.
    if (depth < 12 &&
        (is_closed ||
         (curve != nullptr && (total_turn(*curve) > 0.79 ||
                               curve->misfit > 1e-11 * extent + 1e-14 * first.point.norm()))))
      {
        add_edges(side, first, middle, depth + 1, corners);
        add_edges(side, middle, last, depth + 1, corners);
      }
    else
      corners.push_back({first.point, 0, side.boundary_id, {curve}});
  }

  std::optional<Corners>
  CurvedRings::make_cell(const CellPiece &piece) const
  {
    const unsigned int n = piece.size();
    // A corner that lies between two sides of one curve is no vertex.
    const auto is_vertex = [&](const unsigned int k) {
      return !piece[k].starts_boundary || !piece[(k + n - 1) % n].starts_boundary ||
             sides[piece[k].segment].starts_curve;
    };
    Corners corners;
    bool    is_at_boundary = false;
    for (unsigned int k = 0; k < n; ++k)
      if (piece[k].segment == invalid_index)
        corners.push_back({piece[k].point});
      else if (!piece[k].starts_boundary)
        corners.push_back({station_of(piece[k]).point});
      else if (is_vertex(k))
        {
          unsigned int before_end = k;
          while (!is_vertex(next_of(before_end, n)))
            before_end = next_of(before_end, n);
          const PieceCorner &end  = piece[next_of(before_end, n)];
          const Side        &side = sides[piece[before_end].segment];
          add_edges(side,
                    station_of(piece[k]),
                    end.starts_boundary ? Station{side.b, side.to} : station_of(end),
                    0,
                    corners);
          is_at_boundary = true;
        }
    if (!is_at_boundary)
      return corners;

    // A boundary edge has one cell, so it can be halved without a word to any other.
    for (unsigned int round = 0; round < 10; ++round, corners = with_halved_curves(corners))
      if (const CurvedPolygon polygon = curved_polygon_of(corners); has_sound_chords(polygon))
        return find_self_intersection(polygon) ? std::nullopt : std::optional(corners);
    return std::nullopt;
  }
} // namespace dealvem::internal
