#ifndef dealvem_grid_periodic_vertex_moves_h
#define dealvem_grid_periodic_vertex_moves_h

#include <unordered_map>

#include "grid/cells/cell_record.h"
#include "grid/periodic/periodic_sides.h"

namespace dealvem::internal
{
  /// The vertices that move so that two periodic sides match exactly, by their places.
  class VertexMoves
  {
  public:
    /// A vertex that both @p sides have goes onto the axis of the @p map, which is then a rotation.
    VertexMoves(const PeriodicSides &sides, const PeriodicMap &map);

    /// Round-off moves nothing, so that sides that match keep their bits.
    void
    add(const Point3 &from, const Point3 &to);

    Point3
    operator()(const Point3 &point) const
    {
      const auto found = targets.find(vertex_hash(point, 0));
      return found != targets.end() ? found->second : point;
    }

    bool
    empty() const
    {
      return targets.empty();
    }

    /// The longest move that the rounding of the coordinates explains.
    double longest_correction = 0;

  private:
    const PeriodicSides                      &sides;
    std::unordered_map<std::uint64_t, Point3> targets;
  };
} // namespace dealvem::internal

#endif
