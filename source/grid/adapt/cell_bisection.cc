#include "base/errors.h"
#include "grid/adapt/cell_bisection.h"
#include "grid/cells/curved_cells.h"

namespace dealvem::internal
{
  namespace
  {
    /// ∫ 1, ∫ x and ∫ |x|² over a signed triangle with a corner at the origin, or sums of those.
    struct Moments
    {
      static Moments
      of(const Point2 &a, const Point2 &b)
      {
        const double area = cross(a, b) / 2;
        return {area, area / 3 * (a + b), area / 6 * (a * a + a * b + b * b)};
      }

      Moments
      plus(const double sign, const Moments &other) const
      {
        return {area + sign * other.area, first + sign * other.first, second + sign * other.second};
      }

      /// ∫ |x - centroid|².
      double
      inertia() const
      {
        return second - first * first / area;
      }

      double  area = 0;
      Vector2 first;
      double  second = 0;
    };

    /// Whether the chord between two points of the chain runs inside it, clear of all other points.
    bool
    is_inner_chord(const Polygon &chain, const unsigned int i, const unsigned int j)
    {
      const Point2 &a = chain[i], &b = chain[j];
      for (unsigned int k = 0; k < chain.size(); ++k)
        if ((k != i && k != j &&
             distance_to_segment(a, b, chain[k]) <=
               1e-6 * std::min(chain[k].distance(a), chain[k].distance(b))) ||
            segments_cross(a, b, chain[k], chain[next_of(k, chain.size())], 0))
          return false;
      return contains(chain, midpoint(a, b));
    }

  } // namespace

  Chain::Chain(const Corners &cell)
  {
    for (unsigned int v = 0; v < cell.size(); ++v)
      {
        Corner<2> start = cell[v];
        corners.insert(corners.end(), {cell[v], halve_edge(start, cell[next_of(v, cell.size())])});
        first_halves.push_back(std::move(start.shape));
      }
    for (const Corner<2> &corner : corners)
      points.emplace_back(corner.point - cell[0].point);
  }

  Corners
  Chain::stretch(const unsigned int first, const unsigned int last) const
  {
    Corners part;
    for (unsigned int k = first; k != last; k = next_of(k, corners.size()))
      if (k % 2 == 0 || k == first)
        part.push_back(corners[k]);
    if (last % 2 == 1)
      part.back().shape = first_halves[last / 2];
    part.push_back({corners[last].point, corners[last].tag});
    return part;
  }

  void
  require_cut(const bool possible, const Chain &chain)
  {
    require(possible &&
              std::sqrt(signed_area(chain.points)) > 1e-13 * chain.corners[0].point.norm(),
            "The cell at ",
            chain.corners[0].point,
            " is too small or too thin to be refined in double precision.");
  }

  std::array<Corners, 2>
  bisect(const Corners &corners)
  {
    const Chain          chain(corners);
    const Polygon       &points = chain.points;
    const unsigned int   n      = points.size();
    std::vector<Moments> up_to(n + 1);
    for (unsigned int k = 0; k < n; ++k)
      up_to[k + 1] = up_to[k].plus(1, Moments::of(points[k], points[next_of(k, n)]));

    double                      least_cost = std::numeric_limits<double>::infinity();
    std::array<unsigned int, 2> ends       = {{0, 0}};
    const unsigned int          step       = n > 400 ? 2 * (n / 400) + 1 : 1;
    for (unsigned int i = 0; i < n; i += step)
      for (unsigned int j = i + 2; j < n; j += step)
        {
          const Moments left =
                          up_to[j].plus(-1, up_to[i]).plus(1, Moments::of(points[j], points[i])),
                        right = up_to[n].plus(-1, left);
          // A vertex that is there already is worth a slightly worse cut. Ties go to the first.
          const double cost = (left.inertia() + right.inertia()) * (1 + 0.02 * (i % 2 + j % 2));
          if (std::min(left.area, right.area) > 1e-6 * up_to[n].area &&
              cost < (1 - 1e-6) * least_cost && is_inner_chord(points, i, j))
            {
              least_cost = cost;
              ends       = {{i, j}};
            }
        }
    require_cut(ends[1] > 0, chain);
    return {{chain.stretch(ends[0], ends[1]), chain.stretch(ends[1], ends[0])}};
  }
} // namespace dealvem::internal
