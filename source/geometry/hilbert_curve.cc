#include <algorithm>

#include "geometry/hilbert_curve.h"
#include "geometry/polygon.h"
#include "parallel/parallel_loop.h"

namespace dealvem::internal
{
  namespace
  {
    // The curve visits the quadrants in the order (0,0), (0,1), (1,1), (1,0). In the first it is
    // mirrored at the diagonal, in the last at the other diagonal.
    std::uint64_t
    hilbert_index(std::uint64_t x, std::uint64_t y, const unsigned int levels)
    {
      std::uint64_t index = 0;
      for (unsigned int level = levels; level-- > 0;)
        {
          const std::uint64_t right = (x >> level) & 1, up = (y >> level) & 1;
          index                    = 4 * index + ((3 * right) ^ up);
          const std::uint64_t flip = 0 - (right & (up ^ 1)), swap = (x ^ y) & (up - 1);
          x ^= flip ^ swap;
          y ^= flip ^ swap;
        }
      return index;
    }
  } // namespace

  std::array<std::uint64_t, 2>
  hilbert_square(std::uint64_t index, const unsigned int levels)
  {
    std::uint64_t x = 0, y = 0;
    for (std::uint64_t side = 1; side < (std::uint64_t(1) << levels); side *= 2, index /= 4)
      {
        const std::uint64_t quadrant = index % 4;
        if (quadrant == 3)
          {
            x = side - 1 - x;
            y = side - 1 - y;
          }
        if (quadrant == 0 || quadrant == 3)
          std::swap(x, y);
        x += quadrant >= 2 ? side : 0;
        y += quadrant == 1 || quadrant == 2 ? side : 0;
      }
    return {{x, y}};
  }

  std::vector<unsigned int>
  hilbert_order(const std::vector<dealii::Point<2>> &points)
  {
    if (points.empty())
      return {};
    const auto             corners = bounding_corners(points);
    const dealii::Point<2> lower   = corners.first;
    const double extent = std::max(corners.second[0] - lower[0], corners.second[1] - lower[1]);
    constexpr unsigned int levels = 16;
    const double           scale  = extent > 0 ? ((1 << levels) - 1) / extent : 0.;

    std::vector<std::uint64_t> keys(points.size());
    parallel_ranges(points.size(), 4096, [&](const std::size_t begin, const std::size_t end) {
      for (std::size_t i = begin; i < end; ++i)
        keys[i] = hilbert_index(static_cast<std::uint64_t>((points[i][0] - lower[0]) * scale),
                                static_cast<std::uint64_t>((points[i][1] - lower[1]) * scale),
                                levels)
                    << 32 |
                  i;
    });
    std::sort(keys.begin(), keys.end());
    return {keys.begin(), keys.end()};
  }
} // namespace dealvem::internal
