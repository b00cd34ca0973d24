#include "geometry/polygon_triangles.h"

namespace dealvem::internal
{
  namespace
  {
    /// The vertex between @p first and @p last that sees their chord under the widest angle.
    unsigned int
    widest_apex(const Polygon &points, const unsigned int first, const unsigned int last)
    {
      const Point2                                &a = points[first], &b = points[last];
      std::vector<std::pair<double, unsigned int>> cotangents;
      for (unsigned int k = first + 1; k < last; ++k)
        if (const double area = turn(a, points[k], b); area > 0)
          cotangents.emplace_back((a - points[k]) * (b - points[k]) / area, k);
      std::sort(cotangents.begin(), cotangents.end());
      for (const auto &candidate : cotangents)
        {
          const Point2 &apex      = points[candidate.second];
          bool          is_hidden = false;
          for (unsigned int k = first; k < last && !is_hidden; ++k)
            is_hidden = segments_cross(a, apex, points[k], points[k + 1], 0) ||
                        segments_cross(b, apex, points[k], points[k + 1], 0);
          if (!is_hidden)
            return candidate.second;
        }
      return first + 1;
    }

  } // namespace

  std::vector<Triangle>
  triangulate(const Polygon &points)
  {
    std::vector<Triangle>                              triangles;
    std::vector<std::pair<unsigned int, unsigned int>> chords = {{0, points.size() - 1}};
    while (!chords.empty())
      {
        const auto [first, last] = chords.back();
        chords.pop_back();
        if (last - first < 2)
          continue;
        const unsigned int apex = widest_apex(points, first, last);
        triangles.push_back({{first, apex, last}});
        chords.insert(chords.end(), {{first, apex}, {apex, last}});
      }
    return triangles;
  }
} // namespace dealvem::internal
