#include "geometry/curved/column_map.h"

namespace dealvem::internal
{
  namespace
  {
    /// What a side adds to the straight lines from its lower edge to its upper one.
    class SideBulges
    {
    public:
      /// At each of some places @p along it, and at each of the @p levels.
      void
      reinit(const Sheet &side, const std::vector<double> &along, const std::vector<double> &levels)
      {
        n_levels = levels.size();
        bulges.clear();
        const auto add_line = [&](const double s) {
          const SurfacePoint low = side.at(s, 0), high = side.at(s, 1);
          for (const double r : levels)
            {
              SurfacePoint &bulge = bulges.emplace_back(side.at(s, r));
              bulge.point -= low.point + r * (high.point - low.point);
              bulge.tangents[0] -= low.tangents[0] + r * (high.tangents[0] - low.tangents[0]);
              bulge.tangents[1] -= high.point - low.point;
            }
        };
        add_line(0);
        add_line(1);
        std::for_each(along.begin(), along.end(), add_line);
      }

      /// On the upright edge at its start or its @p end.
      const SurfacePoint &
      on_edge(const unsigned int end, const unsigned int level) const
      {
        return bulges[end * n_levels + level];
      }

      /// Less the linear function between those, at place @p i, whose parameter is @p s.
      SurfacePoint
      inner(const unsigned int i, const double s, const unsigned int level) const
      {
        const SurfacePoint &a = on_edge(0, level), &b = on_edge(1, level),
                           &own = bulges[(i + 2) * n_levels + level];
        return {own.point - ((1 - s) * a.point + s * b.point - Point3()),
                {{own.tangents[0] - (b.point - a.point),
                  own.tangents[1] - ((1 - s) * a.tangents[1] + s * b.tangents[1])}}};
      }

    private:
      std::vector<SurfacePoint> bulges;
      unsigned int              n_levels = 0;
    };
  } // namespace

  SurfacePoint
  Sheet::at(const double s, const double t) const
  {
    if (face)
      return face->at(patch, s, t);
    const Point3 base = triangle[0] + s * (triangle[1] - triangle[0]);
    return {base + t * (triangle[2] - base),
            {{(1 - t) * (triangle[1] - triangle[0]), triangle[2] - base}}};
  }

  SolidPatch
  ColumnMap::patch_of(ColumnMap map)
  {
    // A side along which the lines are straight anyway changes nothing.
    for (std::optional<Sheet> &side : map.sides)
      if (side && side->face->is_flat)
        side.reset();
    map.size = map.bottom.face->surface->diameter;
    return {
      {{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}}},
      false,
      std::make_shared<const ColumnMap>(std::move(map))};
  }

  void
  ColumnMap::evaluate(const std::array<std::vector<double>, 3> &steps,
                      std::vector<Point3>                      &points,
                      std::vector<double>                      &jacobians) const
  {
    thread_local std::array<SideBulges, 4> of_thread;
    std::array<SideBulges, 4>             &bulges = of_thread;
    for (unsigned int k = 0; k < 4; ++k)
      if (sides[k])
        bulges[k].reinit(*sides[k], steps[k % 2], steps[2]);
    // The two sides that meet at each upright edge, and the end of each that lies there.
    constexpr std::array<std::array<unsigned int, 4>, 4> at_corners = {
      {{{0, 0, 3, 0}}, {{0, 1, 1, 0}}, {{2, 0, 3, 1}}, {{2, 1, 1, 1}}}};

    for (unsigned int i = 0; i < steps[0].size(); ++i)
      for (unsigned int j = 0; j < steps[1].size(); ++j)
        {
          const double       s = steps[0][i], t = steps[1][j];
          SurfacePoint       low  = bottom.at(s, t);
          const SurfacePoint high = top.at(s, t);
          if (bend != nullptr)
            {
              const auto [height, slope] = bend->height_and_slope(low.point);
              low.point -= height * bend->normal;
              for (Vector3 &tangent : low.tangents)
                tangent -= (slope * tangent) * bend->normal;
            }
          for (unsigned int level = 0; level < steps[2].size(); ++level)
            {
              const double           r     = steps[2][level];
              Point3                 point = low.point + r * (high.point - low.point);
              std::array<Vector3, 3> along = {
                {low.tangents[0] + r * (high.tangents[0] - low.tangents[0]),
                 low.tangents[1] + r * (high.tangents[1] - low.tangents[1]),
                 high.point - low.point}};
              for (unsigned int k = 0; k < 4; ++k)
                {
                  if (sides[k])
                    {
                      const unsigned int d      = k % 2;
                      const double       across = d == 0 ? t : s, slope = k == 1 || k == 2 ? 1 : -1,
                                   weight = slope > 0 ? across : 1 - across;
                      const SurfacePoint bulge =
                        bulges[k].inner(d == 0 ? i : j, d == 0 ? s : t, level);
                      point += weight * bulge.point;
                      along[d] += weight * bulge.tangents[0];
                      along[1 - d] += slope * bulge.point;
                      along[2] += weight * bulge.tangents[1];
                    }
                  const auto [first, first_end, second, second_end] = at_corners[k];
                  if (!sides[first] && !sides[second])
                    continue;
                  const SurfacePoint &bulge = sides[first] ?
                                                bulges[first].on_edge(first_end, level) :
                                                bulges[second].on_edge(second_end, level);
                  const double        in_s = k % 2 == 0 ? 1 - s : s, in_t = k < 2 ? 1 - t : t;
                  point += in_s * in_t * bulge.point;
                  along[0] += (k % 2 == 0 ? -in_t : in_t) * bulge.point;
                  along[1] += (k < 2 ? -in_s : in_s) * bulge.point;
                  along[2] += in_s * in_t * bulge.tangents[1];
                }
              points.push_back(bend != nullptr ? bend->bent(point) : point);
              jacobians.push_back(sign * (cross_product_3d(along[0], along[1]) * along[2]));
            }
        }
  }
} // namespace dealvem::internal
