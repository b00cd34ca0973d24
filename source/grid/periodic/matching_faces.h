#ifndef dealvem_grid_periodic_matching_faces_h
#define dealvem_grid_periodic_matching_faces_h

#include "grid/periodic/periodic_sides.h"

namespace dealvem::internal
{
  template <int dim>
  struct MatchedCells
  {
    CellComplex<dim> cells;
    /// Whether a curved edge has become straight, on any rank.
    bool has_lost_curves = false;
  };

  // The owned cells of a @p mesh, on which the @p map takes each face of the first of the @p sides
  // to one of the second. Collective.

  MatchedCells<2>
  with_matching_faces(const CellComplex<2> &mesh,
                      const PeriodicSides  &sides,
                      const PeriodicMap    &map);
  MatchedCells<3>
  with_matching_faces(const CellComplex<3> &mesh,
                      const PeriodicSides  &sides,
                      const PeriodicMap    &map);
} // namespace dealvem::internal

#endif
