// A cell is often much thinner than its top is warped. Its top and its bottom then cross unless
// they are cut alike, so all horizons of a column become fans about the same mean of their four
// corners.

#include "grid/repair/pillars/column_faces.h"

namespace dealvem::internal
{
  namespace
  {
    using CornerWeights = std::array<double, 4>;

    Point3
    horizon_center(const PillarColumn::Horizon &horizon,
                   const CornerWeights         &weights,
                   const std::vector<Point3>   &x)
    {
      Vector3 offset;
      for (unsigned int k = 1; k < 4; ++k)
        offset += weights[k] * (x[horizon[k]] - x[horizon[0]]);
      return x[horizon[0]] + offset;
    }

    /// Equal weights keep the volume of the trilinear cell. If their fan folds when seen along a
    /// pillar, as in a column that is far from convex, the center moves toward a diagonal.
    CornerWeights
    choose_corner_weights(const PillarColumn &column, const PillarColumns &stacks)
    {
      const std::vector<Point3>       &x    = stacks.vertices;
      std::pair<double, CornerWeights> best = {std::numeric_limits<double>::lowest(), {}};
      for (const double w : {0.25, 0.4, 0.1, 0.49, 0.01})
        {
          const CornerWeights weights        = {{w, 0.5 - w, w, 0.5 - w}};
          double              smallest_share = 1;
          for (const PillarColumn::Horizon &h : column.horizons)
            {
              const Point3  center = horizon_center(h, weights, x);
              const Vector3 area   = cross_product_3d(x[h[2]] - x[h[0]], x[h[3]] - x[h[1]]);
              for (unsigned int k = 0; k < 4; ++k)
                if (const unsigned int next = h[(k + 1) % 4];
                    next != h[k] && area * stacks.axis != 0)
                  for (const unsigned int pillar : column.pillars)
                    smallest_share = std::min(smallest_share,
                                              cross_product_3d(x[h[k]] - center, x[next] - center) *
                                                stacks.directions[pillar] / (area * stacks.axis));
            }
          best = std::max(best, {smallest_share, weights});
          if (smallest_share > 0.02)
            break;
        }
      return best.second;
    }

    /// Append the vertices of an edge, without its end.
    void
    append_horizon_edge(const unsigned int         from,
                        const unsigned int         to,
                        const ColumnFaces         &faces,
                        std::vector<unsigned int> &loop)
    {
      loop.push_back(from);
      if (const auto found = faces.crossings.find(std::minmax(from, to));
          found != faces.crossings.end())
        {
          loop.insert(loop.end(), found->second.begin(), found->second.end());
          if (from > to)
            std::reverse(loop.end() - found->second.size(), loop.end());
        }
    }

    /// Up to round-off.
    bool
    is_plane_loop(const std::vector<unsigned int> &loop, const std::vector<Point3> &x)
    {
      const Point3 &origin = x[loop[0]];
      Vector3       normal;
      double        width = 0;
      for (std::size_t k = 1; k < loop.size(); ++k)
        {
          normal += cross_product_3d(x[loop[k - 1]] - origin, x[loop[k]] - origin);
          width = std::max(width, origin.distance(x[loop[k]]));
        }
      const double limit = (1e-12 * width + 1e-14 * origin.norm()) * normal.norm();
      return std::all_of(loop.begin(), loop.end(), [&](const unsigned int v) {
        return std::abs((x[v] - origin) * normal) <= limit;
      });
    }
  } // namespace

  void
  add_horizon_faces(PillarColumns &stacks, ColumnFaces &faces)
  {
    std::vector<Point3>      &x = stacks.vertices;
    std::vector<unsigned int> loop, triangle;
    const auto                get_outline = [&](const PillarColumn::Horizon &horizon) {
      loop.clear();
      for (unsigned int k = 0; k < 4; ++k)
        append_horizon_edge(horizon[k], horizon[(k + 1) % 4], faces, loop);
    };
    for (const PillarColumn &column : stacks.columns)
      {
        const bool is_plane =
          std::all_of(column.horizons.begin(), column.horizons.end(), [&](const auto &horizon) {
            get_outline(horizon);
            return is_plane_loop(loop, x);
          });
        const CornerWeights weights =
          is_plane ? CornerWeights() : choose_corner_weights(column, stacks);
        for (std::size_t h = 0; h < column.horizons.size(); ++h)
          {
            const PillarColumn::Horizon &horizon = column.horizons[h];
            const auto                   add     = [&](std::vector<unsigned int> &vertices) {
              if (!stacks.is_right_handed)
                std::reverse(vertices.begin(), vertices.end());
              faces.add({{{column.cells[h], column.cells[h + 1]}},
                         {{5, 4}},
                         h == 0 || h + 1 == column.horizons.size()},
                        vertices);
            };
            if (is_plane)
              {
                get_outline(horizon);
                add(loop);
                continue;
              }
            const unsigned int center = x.size();
            x.push_back(horizon_center(horizon, weights, x));
            for (unsigned int k = 0; k < 4; ++k)
              {
                loop = {center};
                append_horizon_edge(horizon[k], horizon[(k + 1) % 4], faces, loop);
                loop.push_back(horizon[(k + 1) % 4]);
                if (loop.size() == 3 || is_plane_loop(loop, x))
                  add(loop);
                else
                  for (std::size_t m = 2; m < loop.size(); ++m)
                    add(triangle = {center, loop[m - 1], loop[m]});
              }
          }
      }
  }
} // namespace dealvem::internal
