#ifndef dealvem_grid_repair_removal_flat_cells_h
#define dealvem_grid_repair_removal_flat_cells_h

#include "geometry/polygon_regions.h"
#include "grid/repair/common/listed_cells.h"

namespace dealvem::internal
{
  /// The cells without volume, and the pairs of vertices that are one in them.
  struct FlatCells
  {
    std::vector<unsigned int> cells;
    std::vector<IndexPair>    coinciding_vertices;
  };

  /// A cell is flat if its vertices lie in a plane (in 2D on a line), or if its faces lie on each
  /// other in pairs. A signed volume of zero is not enough: a hexahedron whose corners are in the
  /// wrong order has that too.
  template <int dim>
  FlatCells
  find_flat_cells(const PolygonalMeshData<dim> &data);
} // namespace dealvem::internal

#endif
