#include <unordered_set>

#include "grid/periodic/vertex_moves.h"

namespace dealvem::internal
{
  VertexMoves::VertexMoves(const PeriodicSides &sides, const PeriodicMap &map)
    : sides(sides)
  {
    if (!is_rotation(map))
      return;
    std::unordered_set<std::uint64_t> on_first;
    for (const Loop &face : sides.faces[0])
      for (const Point3 &point : face)
        on_first.insert(vertex_hash(point, 0));
    for (const Loop &face : sides.faces[1])
      for (const Point3 &point : face)
        if (on_first.count(vertex_hash(point, 0)) > 0 &&
            image_of(map, point).distance(point) <= sides.rounding)
          add(point, foot_on_axis(map, point));
  }

  void
  VertexMoves::add(const Point3 &from, const Point3 &to)
  {
    const double distance = from.distance(to);
    if (distance <= 1e-11 * sides.extent + 1e-15 * from.norm())
      return;
    targets[vertex_hash(from, 0)] = to;
    if (distance <= sides.rounding)
      longest_correction = std::max(longest_correction, distance);
  }
} // namespace dealvem::internal
