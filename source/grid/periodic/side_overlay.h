#ifndef dealvem_grid_periodic_side_overlay_h
#define dealvem_grid_periodic_side_overlay_h

#include "grid/periodic/vertex_moves.h"

namespace dealvem::internal
{
  /// The common refinement of two periodic sides in 3D, as changes to their vertices, edges and
  /// faces. All are known by the places that they had before.
  struct SideOverlay
  {
    /// Throws unless the @p map takes the first of the @p sides onto the second.
    SideOverlay(const PeriodicSides &sides, const PeriodicMap &map);

    static std::uint64_t
    key_of(const Loop &points)
    {
      std::uint64_t sum = 0;
      for (const Point3 &point : points)
        sum += vertex_hash(point, 0);
      return sum;
    }

    VertexMoves moves;
    /// The new points in an edge, from its lexicographically lower end.
    std::unordered_map<std::uint64_t, Loop> points_in_edges;
    /// The parts of a face, oriented as it is.
    std::unordered_map<std::uint64_t, std::vector<Loop>> parts_of_faces;
  };
} // namespace dealvem::internal

#endif
