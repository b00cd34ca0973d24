#include "geometry/curved/column_map.h"

namespace dealvem::internal
{
  namespace
  {
    /// How far the edge of a @p side from its corner @p from to @p to is from its chord, and the
    /// derivative.
    std::array<Vector3, 2>
    bulge_between(const ColumnSide  &side,
                  const unsigned int from,
                  const unsigned int to,
                  const double       s)
    {
      const CurvedFace  &surface = *side.face.surface;
      const unsigned int a = side.corners[from], b = side.corners[to];
      if (a == b)
        return {};
      if (b == next_of(a, surface.corners.size()))
        return surface.bulge(a, s);
      const auto [value, slope] = surface.bulge(b, 1 - s);
      return {{value, -slope}};
    }

    /// The bulges of a column's upright edges and their derivatives, at each level. The edges stand
    /// at (0, 0), (1, 0), (0, 1) and (1, 1).
    using UprightEdges = std::vector<std::array<std::array<Vector3, 2>, 4>>;

    /// The upright edges at the start and the end of each side.
    constexpr std::array<std::array<unsigned int, 2>, 4> ends_of_sides = {
      {{{0, 1}}, {{1, 3}}, {{2, 3}}, {{0, 2}}}};

    /// Set the @p bulges to what a @p side adds to the straight lines from its lower edge to its
    /// upper one, at each place @p along it and each of the @p levels.
    void
    get_side_bulges(const ColumnSide          &side,
                    const std::vector<double> &along,
                    const std::vector<double> &levels,
                    std::vector<SurfacePoint> &bulges)
    {
      const CurvedFace      &surface = *side.face.surface;
      Patch                  patch;
      std::array<Vector3, 4> corners;
      for (unsigned int k = 0; k < 4; ++k)
        {
          patch.corners[k] = surface.place_of_corner(side.corners[k]);
          corners[k]       = surface.corners[side.corners[k]] - surface.corners[0];
        }
      for (unsigned int i = 0; i < along.size(); ++i)
        {
          const double                 s     = along[i];
          const std::array<Vector3, 2> lower = bulge_between(side, 0, 1, s),
                                       upper = bulge_between(side, 3, 2, s);
          const Vector3 low       = corners[0] + s * (corners[1] - corners[0]) + lower[0],
                        rise      = corners[3] + s * (corners[2] - corners[3]) + upper[0] - low,
                        along_low = corners[1] - corners[0] + lower[1],
                        turn      = corners[2] - corners[3] + upper[1] - along_low;
          for (unsigned int level = 0; level < levels.size(); ++level)
            {
              const double       r              = levels[level];
              const SurfacePoint own            = surface.at(patch, s, r);
              bulges[i * levels.size() + level] = {
                own.point - (low + r * rise),
                {{own.tangents[0] - (along_low + r * turn), own.tangents[1] - rise}}};
            }
        }
    }

    /// Whether a @p side is more than Coons's surface between its edges.
    bool
    has_inner_bulge(const std::optional<ColumnSide> &side)
    {
      return side && (side->face.surface->chart != CurvedFace::Chart::quadrilateral ||
                      side->face.surface->heights.n_powers > 0);
    }

    /// What each side adds to a column, at each place along it and each level. The sides 0 and 2
    /// bring the upright edges.
    void
    get_bulges(const std::array<std::optional<ColumnSide>, 4> &sides,
               const std::array<std::vector<double>, 3>       &steps,
               std::array<std::vector<SurfacePoint>, 4>       &bulges)
    {
      const std::vector<double> &levels = steps[2];
      thread_local UprightEdges  of_thread;
      UprightEdges              &edges = of_thread;
      edges.assign(levels.size(), {});
      std::array<bool, 4> is_known = {};
      for (unsigned int k = 0; k < 4; ++k)
        for (unsigned int end = 0; end < 2 && sides[k]; ++end)
          if (!std::exchange(is_known[ends_of_sides[k][end]], true))
            for (unsigned int level = 0; level < levels.size(); ++level)
              edges[level][ends_of_sides[k][end]] =
                bulge_between(*sides[k], end, 3 - end, levels[level]);

      for (unsigned int k = 0; k < 4; ++k)
        {
          const std::vector<double> &along = steps[k % 2];
          bulges[k].assign(along.size() * levels.size(), {});
          if (has_inner_bulge(sides[k]))
            get_side_bulges(*sides[k], along, levels, bulges[k]);
          const double share = (k % 2 == 0 ? 1 : 0) - (has_inner_bulge(sides[k]) ? 1 : 0);
          for (unsigned int i = 0; i < along.size() && share != 0; ++i)
            for (unsigned int level = 0; level < levels.size(); ++level)
              {
                const std::array<Vector3, 2> &a = edges[level][ends_of_sides[k][0]],
                                             &b = edges[level][ends_of_sides[k][1]];
                SurfacePoint &bulge             = bulges[k][i * levels.size() + level];
                bulge.point += share * (a[0] + along[i] * (b[0] - a[0]));
                bulge.tangents[0] += share * (b[0] - a[0]);
                bulge.tangents[1] += share * (a[1] + along[i] * (b[1] - a[1]));
              }
        }
    }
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
    for (std::optional<ColumnSide> &side : map.sides)
      if (side && side->face.is_flat)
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
    thread_local std::array<std::vector<SurfacePoint>, 4> of_thread;
    std::array<std::vector<SurfacePoint>, 4>             &bulges = of_thread;
    const bool has_sides = sides[0] || sides[1] || sides[2] || sides[3];
    if (has_sides)
      get_bulges(sides, steps, bulges);
    const std::size_t n_levels = steps[2].size();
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
              if (has_sides)
                {
                  const SurfacePoint &front = bulges[0][i * n_levels + level],
                                     &right = bulges[1][j * n_levels + level],
                                     &back  = bulges[2][i * n_levels + level],
                                     &left  = bulges[3][j * n_levels + level];
                  point +=
                    (1 - t) * front.point + t * back.point + (1 - s) * left.point + s * right.point;
                  along[0] +=
                    (1 - t) * front.tangents[0] + t * back.tangents[0] + (right.point - left.point);
                  along[1] +=
                    (back.point - front.point) + (1 - s) * left.tangents[0] + s * right.tangents[0];
                  along[2] += (1 - t) * front.tangents[1] + t * back.tangents[1] +
                              (1 - s) * left.tangents[1] + s * right.tangents[1];
                }
              points.push_back(bend != nullptr ? bend->bent(point) : point);
              jacobians.push_back(sign * (cross_product_3d(along[0], along[1]) * along[2]));
            }
        }
  }
} // namespace dealvem::internal
