#ifndef dealvem_grid_repair_polyhedra_polyhedron_repair_h
#define dealvem_grid_repair_polyhedra_polyhedron_repair_h

#include "grid/repair/common/cells_in_repair.h"
#include "grid/repair/polyhedra/solid_boundary.h"

namespace dealvem::internal
{
  template <>
  class GeometricRepair<3>
  {
  public:
    explicit GeometricRepair(CellsInRepair<3> &cells)
      : cells(cells)
    {}

    void
    weld_within_rounding();

    void
    match_faces();

    CellComplex<3>
    build_cells(std::vector<unsigned int> &marks);

    std::vector<std::string>
    examine_boundary(WholeMesh<3> &mesh);

  private:
    CellsInRepair<3>      &cells;
    std::vector<CellScale> scales;
    /// For each face of the new cells, see CellsInRepair::marks_of_walls.
    std::vector<bool> is_wall_side;
    /// As MeshSource::is_conforming, or since the faults of a corner-point grid were joined.
    bool is_conforming = false;
  };
} // namespace dealvem::internal

#endif
