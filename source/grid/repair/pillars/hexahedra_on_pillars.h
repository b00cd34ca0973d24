#ifndef dealvem_grid_repair_pillars_hexahedra_on_pillars_h
#define dealvem_grid_repair_pillars_hexahedra_on_pillars_h

#include "grid/repair/common/cells_in_repair.h"

namespace dealvem::internal
{
  /// Hexahedra that have their corners on straight lines, as a corner-point grid has, whatever
  /// format they came in.
  struct HexahedraOnPillars
  {
    /// Four corners that run counterclockwise about the #axis, and then the one further along it
    /// from each.
    using Corners = std::array<unsigned int, 8>;

    std::vector<Corners> cells;
    /// The direction that the pillars roughly have.
    Vector3 axis;
    /// The vertices of each pillar, in their order along the #axis.
    std::vector<IndexLoop> pillars;
    /// The pillar of each vertex.
    std::vector<unsigned int> pillar_of;
  };

  /// Nothing unless all cells are such hexahedra, and a warped one has a side at a fault. The
  /// search for flat faces matches the others.
  std::optional<HexahedraOnPillars>
  find_faulted_hexahedra(CellsInRepair<3> &solids);
} // namespace dealvem::internal

#endif
