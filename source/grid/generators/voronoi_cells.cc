#include <numeric>

#include "base/errors.h"
#include "grid/generators/voronoi_cells.h"

namespace dealvem::internal
{
  std::string
  ring_name(const unsigned int ring)
  {
    return ring == 0 ? "the outer boundary" : concat("hole ", ring - 1);
  }

  DomainBoundary::DomainBoundary(const PolygonalDomain<2> &domain)
    : rings{domain.boundary}
  {
    rings.insert(rings.end(), domain.holes.begin(), domain.holes.end());

    std::vector<BoxTree::Box> boxes;
    for (unsigned int r = 0; r < rings.size(); ++r)
      {
        Polygon &ring = rings[r];
        if (ring.size() > 1 && ring.front() == ring.back())
          ring.pop_back();
        require(ring.size() >= 3 && std::isnormal(signed_area(ring)),
                "In the domain, ",
                ring_name(r),
                " is not a simple polygon with an area.");
        if ((signed_area(ring) > 0) != (r == 0))
          std::reverse(ring.begin(), ring.end());
        area += signed_area(ring);
        for (unsigned int i = 0, first = segments.size(); i < ring.size(); ++i)
          {
            segments.push_back(
              {ring[i], ring[next_of(i, ring.size())], r, first + next_of(i, ring.size())});
            boxes.push_back(BoxTree::around(segments.back().a, segments.back().b));
          }
      }
    tree = std::make_unique<BoxTree>(boxes);

    std::vector<unsigned int> found;
    for (unsigned int s = 0; s < segments.size(); ++s)
      {
        const Segment &segment = segments[s];
        tree->query(boxes[s], found);
        for (const unsigned int t : found)
          if (const Segment &other = segments[t];
              t != s && other.next != s &&
              (segments_cross(segment.a, segment.b, other.a, other.b, 0) ||
               distance_to_segment(other.a, other.b, segment.a) <=
                 1e-14 * other.a.distance(other.b)))
            fail("In the domain, ",
                 ring_name(segment.ring),
                 other.ring != segment.ring ?
                   " meets " + ring_name(other.ring) :
                   concat(" is not a simple polygon or curve: it meets itself near ", segment.a),
                 '.');
      }
    for (unsigned int r = 1; r < rings.size(); ++r)
      for (unsigned int other = 0; other < rings.size(); ++other)
        if (other != r && internal::contains(rings[other], rings[r][0]) != (other == 0))
          fail("In the domain, ",
               ring_name(r),
               other == 0 ? " lies outside " : " lies inside ",
               ring_name(other),
               '.');
  }

  bool
  DomainBoundary::contains(const Point2 &point) const
  {
    thread_local std::vector<unsigned int> found;
    tree->query({point, {std::numeric_limits<double>::max(), point[1]}}, found);
    bool inside = false;
    for (const unsigned int s : found)
      inside = inside != crosses_ray(segments[s].a, segments[s].b, point);
    return inside;
  }

  SeedGrid::SeedGrid(const std::vector<Point2> &points, const double spacing)
    : seeds(points.size())
  {
    if (points.empty())
      return;
    const auto [lower, upper] = bounding_corners(points);
    origin                    = lower;
    width                     = std::max(1.3 * spacing,
                     std::sqrt((upper[0] - lower[0]) * (upper[1] - lower[1]) /
                               (8. * static_cast<double>(points.size()))));
    for (unsigned int d = 0; d < 2; ++d)
      size[d] = static_cast<int>((upper[d] - lower[d]) / width) + 1;

    const auto index_of = [&](const Point2 &point) {
      const auto [i, j] = bucket_of(point);
      return std::size_t(j) * size[0] + i;
    };
    offsets.resize(std::size_t(size[0]) * size[1] + 1);
    for (const Point2 &point : points)
      ++offsets[index_of(point)];
    std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
    for (const Point2 &point : points)
      seeds[--offsets[index_of(point)]] = point;
  }

  std::array<int, 2>
  SeedGrid::bucket_of(const Point2 &point) const
  {
    return {{static_cast<int>((point[0] - origin[0]) / width),
             static_cast<int>((point[1] - origin[1]) / width)}};
  }

  void
  VoronoiCell::compute(const Point2 &seed, double radius)
  {
    center = seed;
    for (unsigned int attempt = 0; attempt < 60; ++attempt, radius *= 2)
      {
        cut_box(radius);
        find_passages();
        if (!trace_pieces())
          continue;
        // The first corner would depend on the order of the cuts, and so on the number of ranks.
        for (unsigned int i = 0; i < piece_count; ++i)
          std::rotate(pieces[i].begin(),
                      std::min_element(pieces[i].begin(),
                                       pieces[i].end(),
                                       [](const PieceCorner &a, const PieceCorner &b) {
                                         return lexicographically_less(a.point, b.point);
                                       }),
                      pieces[i].end());
        return;
      }
    fail("The Voronoi cell at ", seed, " cannot be closed. Try another seed.");
  }

  void
  VoronoiCell::cut_box(const double radius)
  {
    sides              = {{{-radius, -radius}, invalid_index},
                          {{radius, -radius}, invalid_index},
                          {{radius, radius}, invalid_index},
                          {{-radius, radius}, invalid_index}};
    radius_square      = 2 * radius * radius;
    const auto [x, y]  = grid.bucket_of(center);
    const double in_x  = (center[0] - grid.origin[0]) / grid.width - x,
                 in_y  = (center[1] - grid.origin[1]) / grid.width - y;
    const double slack = std::min({in_x, 1 - in_x, in_y, 1 - in_y});

    const auto cut_with_buckets = [&](const int first, const int last, const int row) {
      if (row < 0 || row >= grid.size[1] || last < 0 || first >= grid.size[0])
        return;
      const unsigned int *offsets = grid.offsets.data() + std::size_t(row) * grid.size[0];
      for (unsigned int s = offsets[std::max(first, 0)];
           s < offsets[std::min(last + 1, grid.size[0])];
           ++s)
        if (const double square = grid.seeds[s].distance_square(center);
            square > 0 && square < 4 * radius_square)
          cut(s);
    };
    cut_with_buckets(x, x, y);
    // A seed further away than twice the cell's radius cannot cut it.
    for (int ring = 1; ring < std::max(grid.size[0], grid.size[1]) &&
                       (ring - 1 + slack) * grid.width < 2 * std::sqrt(radius_square);
         ++ring)
      {
        for (int row = y - ring + 1; row < y + ring; ++row)
          {
            cut_with_buckets(x - ring, x - ring, row);
            cut_with_buckets(x + ring, x + ring, row);
          }
        cut_with_buckets(x - ring, x + ring, y - ring);
        cut_with_buckets(x - ring, x + ring, y + ring);
      }
    reach = 2 * std::sqrt(radius_square);
  }

  void
  VoronoiCell::cut(const unsigned int neighbor)
  {
    const Vector2 direction = grid.seeds[neighbor] - center;
    const double  limit     = direction.norm_square() / 2;
    double        furthest  = 0;
    for (const Side &side : sides)
      furthest = std::max(furthest, side.start * direction);
    if (furthest <= limit)
      return;

    cut_sides.clear();
    for (unsigned int k = 0; k < sides.size(); ++k)
      {
        const Point2 &a = sides[k].start, &b = sides[next_of(k, sides.size())].start;
        const double  at_a = a * direction - limit, at_b = b * direction - limit;
        if (at_a <= 0)
          cut_sides.push_back(sides[k]);
        if ((at_a <= 0) != (at_b <= 0))
          cut_sides.push_back(
            {a + at_a / (at_a - at_b) * (b - a), at_a <= 0 ? neighbor : sides[k].neighbor});
      }
    sides.swap(cut_sides);
    radius_square = 0;
    for (const Side &side : sides)
      radius_square = std::max(radius_square, side.start.norm_square());
  }

  void
  VoronoiCell::find_passages()
  {
    passages.clear();
    domain.tree->query(BoxTree::around(center, center, reach / 2), found);
    for (const unsigned int s : found)
      {
        const Point2 &a = domain.segments[s].a, &b = domain.segments[s].b;
        Passage       passage = {s, invalid_index, invalid_index, a, b, false};
        double        first = 0, last = 1;
        for (unsigned int k = 0; k < sides.size() && first < last; ++k)
          {
            const bool   on_box = sides[k].neighbor == invalid_index;
            const Point2 base =
              on_box ? center + sides[k].start : midpoint(center, grid.seeds[sides[k].neighbor]);
            const Vector2 normal =
              on_box ? scaled_normal(sides[k].start, sides[next_of(k, sides.size())].start) :
                       grid.seeds[sides[k].neighbor] - center;
            const double at_a = (a - base) * normal, at_b = (b - base) * normal,
                         t = at_a / (at_a - at_b);
            if (at_a > 0 && at_b > 0)
              last = 0;
            else if (at_a > 0 && t > first)
              std::tie(first, passage.entry, passage.from) = std::tuple(t, k, a + t * (b - a));
            else if (at_b > 0 && t < last)
              std::tie(last, passage.exit, passage.to) = std::tuple(t, k, a + t * (b - a));
          }
        if (first < last)
          passages.push_back(passage);
      }
    at_boundary = !passages.empty();
  }

  CellPiece &
  VoronoiCell::new_piece()
  {
    pieces.resize(std::max<std::size_t>(pieces.size(), ++piece_count));
    pieces[piece_count - 1].clear();
    return pieces[piece_count - 1];
  }

  bool
  VoronoiCell::add_vertex(CellPiece &piece, const unsigned int side) const
  {
    const unsigned int before = sides[(side == 0 ? sides.size() : side) - 1].neighbor,
                       after  = sides[side].neighbor;
    if (before == invalid_index || after == invalid_index)
      return false;
    std::array<Point2, 3> seeds = {{center, grid.seeds[before], grid.seeds[after]}};
    for (const unsigned int i : {0, 1, 0})
      if (lexicographically_less(seeds[i + 1], seeds[i]))
        std::swap(seeds[i], seeds[i + 1]);
    const Vector2 u = seeds[1] - seeds[0], v = seeds[2] - seeds[0];
    piece.push_back(
      {seeds[0] + Point2(v[1] * (u * u) - u[1] * (v * v), u[0] * (v * v) - v[0] * (u * u)) /
                    (2 * cross(u, v))});
    return true;
  }

  // Follow the domain's boundary until it leaves the cell, then the cell's sides until it returns.
  // False if that runs into the box.
  bool
  VoronoiCell::trace_pieces()
  {
    piece_count                    = 0;
    enclosed_hole                  = invalid_index;
    const unsigned int n           = sides.size();
    const auto         position_on = [&](const unsigned int side, const Point2 &point) {
      return side + closest_parameter(
                      sides[side].start, sides[next_of(side, n)].start, Point2(point - center));
    };

    for (Passage &start : passages)
      if (!start.used && start.entry != invalid_index)
        {
          CellPiece &piece = new_piece();
          for (Passage *passage = &start; !passage->used;)
            {
              passage->used                          = true;
              const DomainBoundary::Segment &segment = domain.segments[passage->segment];
              piece.push_back({passage->from, passage->segment, true});
              if (passage->exit == invalid_index)
                {
                  const auto next =
                    std::find_if(passages.begin(), passages.end(), [&](const Passage &other) {
                      return other.segment == segment.next;
                    });
                  require(next != passages.end(),
                          "A Voronoi edge runs exactly through the corner ",
                          segment.b,
                          ". Try another seed.");
                  passage = &*next;
                  continue;
                }
              if (sides[passage->exit].neighbor == invalid_index)
                return false;
              piece.push_back({passage->to, passage->segment});
              const unsigned int exit     = passage->exit;
              const double       here     = position_on(exit, passage->to);
              double             shortest = 2 * n;
              for (Passage &other : passages)
                if (other.entry != invalid_index)
                  if (const double way =
                        std::fmod(position_on(other.entry, other.from) - here + n, n);
                      way < shortest)
                    std::tie(shortest, passage) = std::pair(way, &other);
              const unsigned int n_vertices =
                passage->entry == exit && shortest > 1 ? n : (passage->entry + n - exit) % n;
              for (unsigned int k = 1; k <= n_vertices; ++k)
                if (!add_vertex(piece, (exit + k) % n))
                  return false;
            }
        }

    // What is left are whole rings inside the cell.
    for (const Passage &passage : passages)
      if (const unsigned int ring = domain.segments[passage.segment].ring;
          !passage.used && ring > 0)
        enclosed_hole = ring;
      else if (!passage.used && piece_count == 0)
        {
          CellPiece &piece = new_piece();
          for (unsigned int s = 0; s < domain.rings[0].size(); ++s)
            piece.push_back({domain.rings[0][s], s, true});
        }

    if (piece_count == 0)
      {
        CellPiece &piece = new_piece();
        for (unsigned int side = 0; side < n; ++side)
          if (!add_vertex(piece, side))
            return false;
      }
    return true;
  }
} // namespace dealvem::internal
