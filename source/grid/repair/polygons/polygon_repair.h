#ifndef dealvem_grid_repair_polygons_polygon_repair_h
#define dealvem_grid_repair_polygons_polygon_repair_h

#include "grid/repair/common/cells_in_repair.h"

namespace dealvem::internal
{
  template <>
  class GeometricRepair<2>
  {
  public:
    explicit GeometricRepair(CellsInRepair<2> &cells)
      : cells(cells)
    {}

    void
    weld_within_rounding();

    void
    match_faces();

    CellComplex<2>
    build_cells(std::vector<unsigned int> &marks);

    std::vector<std::string>
    examine_boundary(WholeMesh<2> &mesh);

  private:
    CellsInRepair<2> &cells;
  };
} // namespace dealvem::internal

#endif
