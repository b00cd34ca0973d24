#ifndef dealvem_grid_periodic_periodic_sides_h
#define dealvem_grid_periodic_periodic_sides_h

#include <dealvem/grid/internal/cell_complex.h>

#include "grid/cells/periodic_places.h"

namespace dealvem::internal
{
  /// The faces of a pair's two boundaries, from all ranks, in an order that does not depend on
  /// their number. The constructor is collective.
  struct PeriodicSides
  {
    PeriodicSides(const MeshCore &mesh, const PeriodicBoundaries &pair);

    /// The map of the #pair, or the shift along its direction, or else the motion that the shapes
    /// of the sides suggest.
    PeriodicMap
    find_map() const;

    /// Whether no line along this axis meets a side twice.
    bool
    are_across(unsigned int direction) const;

    [[noreturn]] void
    refuse_mismatch(const Point3 &place) const;

    unsigned int       dim;
    PeriodicBoundaries pair;
    /// Counter-clockwise as seen from outside. In 2D, each has the two ends of an edge.
    std::array<std::vector<Loop>, 2> faces;
    /// Of the box around both sides.
    double extent = 0;
    /// How far six digits may leave a vertex from the image of its twin.
    double rounding = 0;
  };

  /// The @p pair with a map or a direction: its own map, or what the mesh or its file has for these
  /// ids, or its own direction, or else the map that find_map() gives. Collective.
  PeriodicBoundaries
  resolved(const MeshCore &mesh, PeriodicBoundaries pair);
} // namespace dealvem::internal

#endif
