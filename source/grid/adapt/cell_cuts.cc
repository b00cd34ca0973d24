
#include "base/hash.h"
#include "grid/adapt/cell_bisection.h"

namespace dealvem::internal
{
  namespace
  {
    using Children            = std::vector<Corners>;
    constexpr double infinity = std::numeric_limits<double>::infinity(), cost_of_a_child = 0.3;

    Polygon
    polygon_of(const Corners &corners)
    {
      Polygon polygon;
      for (const Corner<2> &corner : corners)
        polygon.push_back(corner.point);
      return polygon;
    }

    Corner<2>
    inner_corner(const Point2 &point, const std::uint64_t tag)
    {
      return {point, tag};
    }

    Corner<2>
    middle_of(const Corner<2> &a, const Corner<2> &b)
    {
      return inner_corner(midpoint(a.point, b.point),
                          with_depth(mix_bits(a.tag) + mix_bits(b.tag), 0));
    }

    /// The diameter and the elongation that a cell's descendants have, at the cell's scale.
    struct Outlook
    {
      /// The high power lets one bad child outweigh many fair ones. Triangles have an elongation
      /// of 1.3 at best, so a quarter more than the goal comes cheap.
      double
      cost(const Outlook &goal) const
      {
        const auto steep = [](const double ratio) {
          const double cube = ratio * ratio * ratio, twelfth = cube * cube * cube * cube;
          return twelfth * twelfth;
        };
        return steep(diameter / goal.diameter) + steep(elongation / (1.25 * goal.elongation));
      }

      double diameter, elongation;
    };

    /**
     * Cut from the middle of the diagonal that leaves @p vertex, a quadrilateral has two children
     * that are similar to it and two parallelograms. No other shape ever appears, whereas repeated
     * cuts through the mean of the vertices end in the worst of all four corners.
     */
    Outlook
    outlook_of_diagonal(const Polygon &quadrilateral, const unsigned int vertex)
    {
      Outlook outlook = {diameter(quadrilateral), elongation(quadrilateral)};
      for (const unsigned int tip : {(vertex + 1) % 4, (vertex + 3) % 4})
        {
          const Vector2 a = quadrilateral[(tip + 1) % 4] - quadrilateral[tip],
                        b = quadrilateral[(tip + 3) % 4] - quadrilateral[tip];
          if (cross(a, b) <= 0)
            return {infinity, infinity};
          outlook = {
            std::max(outlook.diameter, (a + b).norm()),
            std::max(outlook.elongation, std::pow(a.norm() + b.norm(), 2) / (4 * cross(a, b)))};
        }
      return outlook;
    }

    unsigned int
    best_diagonal(const Polygon &quadrilateral)
    {
      const Outlook own = {diameter(quadrilateral), elongation(quadrilateral)};
      return outlook_of_diagonal(quadrilateral, 1).cost(own) <
                 (1 - 1e-6) * outlook_of_diagonal(quadrilateral, 0).cost(own) ?
               1 :
               0;
    }

    Outlook
    outlook_of(const Polygon &polygon)
    {
      if (polygon.size() == 4)
        return outlook_of_diagonal(polygon, best_diagonal(polygon));
      // What the next cut of a general polygon is expected to lose.
      const double loss = polygon.size() == 3 ? 1 : 1.03;
      return {loss * diameter(polygon), loss * loss * elongation(polygon)};
    }

    /// Cut from the mean of its vertices, as deal.II does. That is the better first step for some
    /// trapezoids.
    Outlook
    outlook_of_mean(const Polygon &quadrilateral)
    {
      if (!is_convex(quadrilateral))
        return {infinity, infinity};
      const auto middle = [&](const unsigned int side) {
        return midpoint(quadrilateral[side % 4], quadrilateral[(side + 1) % 4]);
      };
      Outlook worst = {0, 0};
      for (unsigned int v = 0; v < 4; ++v)
        {
          const Outlook child = outlook_of(
            {quadrilateral[v], middle(v), midpoint(middle(0), middle(2)), middle(v + 3)});
          worst = {std::max(worst.diameter, 2 * child.diameter),
                   std::max(worst.elongation, child.elongation)};
        }
      return worst;
    }

    /// A triangle or a quadrilateral, which may have further vertices along its sides.
    class RegularShape
    {
    public:
      explicit RegularShape(const Chain &chain)
        : chain(chain)
      {
        const unsigned int n = chain.points.size();
        // The hanging vertices of a curved mesh make a kink. A quadrilateral may have any angle.
        const double kink = n > 8 ? 0.2 : 1e-3;
        for (unsigned int k = 0; k < n; k += 2)
          {
            const Vector2 in  = chain.points[k] - chain.points[(k + n - 1) % n],
                          out = chain.points[k + 1] - chain.points[k];
            if (n == 6 || std::abs(cross(in, out)) >= kink * (in * out))
              {
                places.push_back(k);
                outline.push_back(chain.points[k]);
              }
          }
        if (places.size() == 3 || places.size() == 4)
          for (unsigned int side = 0; side < places.size(); ++side)
            add_middle(places[side], places[next_of(side, places.size())]);
      }

      bool
      exists() const
      {
        return !middles.empty() && middles.size() == places.size();
      }

      Children
      cut() const
      {
        const unsigned int n = places.size();
        Children           children;
        for (unsigned int side = 0; side < n; ++side)
          children.push_back(chain.stretch(middles[(side + n - 1) % n], middles[side]));
        if (n == 3)
          {
            children.emplace_back();
            for (const unsigned int k : middles)
              children.back().push_back(inner_corner(chain.corners[k].point, chain.corners[k].tag));
            return children;
          }
        const unsigned int vertex = best_diagonal(outline);
        const Outlook      mean   = outlook_of_mean(outline),
                      diagonal    = outlook_of_diagonal(outline, vertex);
        const Corner<2> center =
          mean.diameter < (1 + 1e-6) * diagonal.diameter &&
              mean.elongation < (1 + 1e-6) * diagonal.elongation ?
            middle_of(chain.corners[middles[0]], chain.corners[middles[2]]) :
            middle_of(chain.corners[places[vertex]], chain.corners[places[vertex + 2]]);
        for (Corners &child : children)
          child.push_back(center);
        return children;
      }

      Polygon outline;

    private:
      /// Unless the side bends too much, or no place of the chain is near its middle.
      void
      add_middle(const unsigned int first, const unsigned int last)
      {
        const Polygon &points    = chain.points;
        const Point2   middle    = midpoint(points[first], points[last]);
        const double   thickness = 2 * signed_area(points) / perimeter(points);
        unsigned int   best      = next_of(first, points.size());
        for (unsigned int k = best; k != last; k = next_of(k, points.size()))
          {
            if (distance_to_segment(points[first], points[last], points[k]) > 0.2 * thickness)
              return;
            if (points[k].distance(middle) < points[best].distance(middle))
              best = k;
          }
        if (std::abs(closest_parameter(points[first], points[last], points[best]) - 0.5) < 0.03)
          middles.push_back(best);
      }

      const Chain              &chain;
      std::vector<unsigned int> places, middles;
    };

    struct Cut
    {
      double   cost = infinity;
      Children children;
    };

    /// The cheapest sectors between spokes from @p center to places of the chain, which it must see
    /// all of.
    Cut
    cut_into_sectors(const Chain &chain, const Point2 &center, const Outlook &goal)
    {
      const unsigned int n = chain.points.size();
      for (unsigned int k = 0; k < n; ++k)
        if (turn(chain.points[k], chain.points[next_of(k, n)], center) <=
            1e-3 * chain.points[k].distance(chain.points[next_of(k, n)]) *
              chain.points[k].distance(center))
          return {};
      const unsigned int step = n > 48 ? 2 * (n / 48) + 1 : 1, m = (n + step - 1) / step;

      // costs[m i + l] belongs to the sector from spoke i to spoke i + l.
      std::vector<double> costs(std::size_t(m) * m, infinity);
      Polygon             sector;
      for (unsigned int i = 0; i < m; ++i)
        for (unsigned int l = 1; l < m; ++l)
          {
            const unsigned int first = i * step, last = (i + l) % m * step;
            if (turn(center, chain.points[first], chain.points[last]) <= 0 ||
                chain.points[first].distance(chain.points[last]) > 1.4 * goal.diameter)
              break;
            sector = {center, chain.points[first]};
            for (unsigned int k = next_of(first, n); k != last; k = next_of(k, n))
              if (k % 2 == 0)
                sector.push_back(chain.points[k]);
            sector.push_back(chain.points[last]);
            costs[m * i + l] = cost_of_a_child + outlook_of(sector).cost(goal);
          }

      // The shortest path once around, from each first spoke.
      Cut                       best;
      std::vector<unsigned int> spokes, lengths(m + 1);
      std::vector<double>       totals;
      for (unsigned int start = 0; start < m; ++start)
        {
          totals.assign(m + 1, infinity);
          totals[0] = 0;
          for (unsigned int j = 1; j <= m; ++j)
            for (unsigned int l = 1; l <= j && l < m; ++l)
              if (const double total = totals[j - l] + costs[m * ((start + j - l) % m) + l];
                  total < totals[j])
                {
                  totals[j]  = total;
                  lengths[j] = l;
                }
          if (totals[m] < (1 - 1e-6) * best.cost)
            {
              best.cost = totals[m];
              spokes.clear();
              for (unsigned int j = m; j > 0; j -= lengths[j])
                spokes.insert(spokes.begin(), (start + j) % m * step);
            }
        }
      for (unsigned int i = 0; i < spokes.size(); ++i)
        {
          best.children.push_back(chain.stretch(spokes[i], spokes[next_of(i, spokes.size())]));
          best.children.back().push_back(inner_corner(
            chain.corners[0].point + center, with_depth(mix_bits(chain.corners[0].tag), 0)));
        }
      return best;
    }

    /// Start from the centroid, and move the centre as long as the cut is poor and that helps.
    Cut
    cut_around_best_center(const Chain &chain, const Outlook &goal)
    {
      constexpr double fair_cost = 20;
      Point2           center    = centroid(chain.points);
      Cut              best      = cut_into_sectors(chain, center, goal);
      double           step      = 0.2 * signed_area(chain.points) / perimeter(chain.points);
      for (unsigned int round = 0; round < 6 && best.cost > fair_cost; ++round)
        {
          const Point2 start = center;
          for (const Point2 &direction : {Point2(1, 0), Point2(0, 1), Point2(-1, 0), Point2(0, -1)})
            if (Cut cut = cut_into_sectors(chain, center + step * direction, goal);
                cut.cost < 0.99 * best.cost)
              {
                best = std::move(cut);
                center += step * direction;
              }
          if (center == start)
            step /= 2;
        }
      return best;
    }

    /// For any polygon: bisect until the pieces are small enough.
    Cut
    cut_by_bisection(const Corners &corners, const Outlook &goal)
    {
      Cut      cut     = {0, {}};
      Children pending = {corners};
      for (unsigned int next = 0; next < pending.size(); ++next)
        {
          const Outlook outlook = outlook_of(polygon_of(pending[next]));
          if (outlook.diameter > 1.1 * goal.diameter && pending.size() < 64)
            for (Corners &half : bisect(pending[next]))
              pending.push_back(std::move(half));
          else
            {
              cut.cost += cost_of_a_child + outlook.cost(goal);
              cut.children.push_back(pending[next]);
            }
        }
      return cut;
    }
  } // namespace

  std::vector<Corners>
  cut_in_four(const Corners &corners)
  {
    const Chain chain(corners);
    require_cut(true, chain);
    if (const RegularShape shape(chain);
        shape.exists() &&
        outlook_of(shape.outline).elongation < (shape.outline.size() == 3 ? 1.5 : 1.12))
      return shape.cut();
    Children children;
    for (const Corners &half : bisect(corners))
      for (Corners &quarter : bisect(half))
        children.push_back(std::move(quarter));
    return children;
  }

  std::vector<Corners>
  halve_diameter(const Corners &corners)
  {
    const Chain chain(corners);
    require_cut(true, chain);
    if (const RegularShape shape(chain); shape.exists())
      return shape.cut();
    const Outlook goal = {diameter(chain.points) / 2, std::max(1., elongation(chain.points))};
    Cut sectors = cut_around_best_center(chain, goal), pieces = cut_by_bisection(corners, goal);
    return std::move(sectors.cost < pieces.cost ? sectors.children : pieces.children);
  }
} // namespace dealvem::internal
