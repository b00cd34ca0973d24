#ifndef dealvem_grid_repair_pillars_pillar_columns_h
#define dealvem_grid_repair_pillars_pillar_columns_h

#include "geometry/placed_face.h"
#include "grid/cells/cell_builder.h"

namespace dealvem::internal
{
  /// The cells between four pillars. "Down" is the direction in which the layers follow each other.
  struct PillarColumn
  {
    /// A top or a bottom of a cell, by its vertices on the #pillars.
    using Horizon = std::array<unsigned int, 4>;

    /// The side of a cell that lies between each pillar and the next.
    static constexpr std::array<unsigned int, 4> sides = {{2, 1, 3, 0}};

    /// At the corners (I, J), (I + 1, J), (I + 1, J + 1) and (I, J + 1).
    std::array<unsigned int, 4> pillars = {};
    /// From the top down. They differ, and do not cross.
    std::vector<Horizon> horizons;
    /// The grid's cell above each horizon and below the last, or invalid_index for none.
    std::vector<unsigned int> cells;
  };

  /// The active cells that have a volume, on shared vertices.
  struct PillarColumns
  {
    /// Those of one pillar follow each other from the top down, so indices compare as depths do.
    std::vector<Point3> vertices;
    /// The unit vector along which depths are measured, up to its sign.
    Vector3 axis = Point3(0, 0, 1);
    /// Of each pillar, with the component 1 along the #axis.
    std::vector<Vector3> directions;
    /// Those that have cells.
    std::vector<PillarColumn> columns;
    /// Whether a horizon runs counterclockwise when seen from below.
    bool is_right_handed = true;
    /// Corners on a pillar that were closer than this have become one.
    double tolerance = 0;
  };

} // namespace dealvem::internal

#endif
