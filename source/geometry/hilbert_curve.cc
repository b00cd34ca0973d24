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

    using Cube = std::array<std::uint64_t, 3>;

    // In space the curve follows Skilling, "Programming the Hilbert curve" (2004). This step is its
    // own inverse.
    void
    turn_lower_bits(Cube &x, const unsigned int d, const std::uint64_t bit)
    {
      const std::uint64_t swapped = (x[d] & bit) != 0 ? 0 : (x[0] ^ x[d]) & (bit - 1);
      x[0] ^= (x[d] & bit) != 0 ? bit - 1 : swapped;
      x[d] ^= swapped;
    }

    std::uint64_t
    hilbert_index(Cube x, const unsigned int levels)
    {
      for (unsigned int level = levels; level-- > 1;)
        for (unsigned int d = 0; d < 3; ++d)
          turn_lower_bits(x, d, std::uint64_t(1) << level);
      // Interleaved, the bits are the Gray code of the index.
      std::uint64_t index = 0;
      for (unsigned int level = levels; level-- > 0;)
        for (unsigned int d = 0; d < 3; ++d)
          index = 2 * index + (((x[d] >> level) ^ index) & 1);
      return index;
    }

    template <int dim>
    std::vector<unsigned int>
    order_along_curve(const std::vector<dealii::Point<dim>> &points)
    {
      if (points.empty())
        return {};
      const auto corners = bounding_corners(points);
      double     extent  = 0;
      for (unsigned int d = 0; d < dim; ++d)
        extent = std::max(extent, corners.second[d] - corners.first[d]);
      constexpr unsigned int levels = 32 / dim;
      const double           scale  = extent > 0 ? ((1 << levels) - 1) / extent : 0.;

      std::vector<std::uint64_t> keys(points.size());
      parallel_ranges(points.size(), 4096, [&](const std::size_t begin, const std::size_t end) {
        for (std::size_t i = begin; i < end; ++i)
          {
            Cube x = {};
            for (unsigned int d = 0; d < dim; ++d)
              x[d] = static_cast<std::uint64_t>((points[i][d] - corners.first[d]) * scale);
            keys[i] =
              (dim == 2 ? hilbert_index(x[0], x[1], levels) : hilbert_index(x, levels)) << 32 | i;
          }
      });
      std::sort(keys.begin(), keys.end());
      return {keys.begin(), keys.end()};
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

  std::array<std::uint64_t, 3>
  hilbert_cube(const std::uint64_t index, const unsigned int levels)
  {
    const std::uint64_t gray = index ^ (index >> 1);
    Cube                x    = {};
    for (unsigned int level = 0; level < levels; ++level)
      for (unsigned int d = 0; d < 3; ++d)
        x[d] |= ((gray >> (3 * level + 2 - d)) & 1) << level;
    for (unsigned int level = 1; level < levels; ++level)
      for (unsigned int d = 3; d-- > 0;)
        turn_lower_bits(x, d, std::uint64_t(1) << level);
    return x;
  }

  std::vector<unsigned int>
  hilbert_order(const std::vector<dealii::Point<2>> &points)
  {
    return order_along_curve(points);
  }

  std::vector<unsigned int>
  hilbert_order(const std::vector<dealii::Point<3>> &points)
  {
    return order_along_curve(points);
  }
} // namespace dealvem::internal
