#ifndef dealvem_grid_repair_polyhedra_dented_cells_h
#define dealvem_grid_repair_polyhedra_dented_cells_h

#include "grid/repair/polyhedra/curved_contacts.h"

namespace dealvem::internal
{
  /// Joining a curved contact dents its cells with the vertices of the other side, and a dent may
  /// go through a thin cell.
  class DentedCells
  {
  public:
    /// Keep the shapes of the cells that touch the faces of the @p pairs, before those are joined.
    DentedCells(CellsInRepair<3> &solids, const std::vector<CurvedContact> &pairs);

    /// Where a cell now crosses itself, move the nearest dents back toward its old faces. Each
    /// face must have the index that it had before in place of its id.
    void
    flatten_dents();

  private:
    /// For the vertices that have come to lie in an old face or edge of a @p cell, the way there.
    std::map<unsigned int, Vector3>
    ways_back(unsigned int cell) const;

    CellsInRepair<3>                  &solids;
    std::vector<unsigned int>          cells;
    std::map<unsigned int, PlacedFace> old_faces;
  };
} // namespace dealvem::internal

#endif
