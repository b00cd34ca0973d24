#ifndef dealvem_grid_adapt_polyhedra_solid_sweep_h
#define dealvem_grid_adapt_polyhedra_solid_sweep_h

#include "grid/cells/cell_splitting.h"

namespace dealvem::internal
{
  /**
   * The owned cells of a @p mesh, with children in place of those that are flagged for refinement.
   * @p label must add the new generation to the children. The flags of the ghosts must be up to
   * date. Collective.
   *
   * A cell is cut after some of its neighbors, so that it can continue their cuts. That order
   * follows from the cells' shapes and places, and so the result does not depend on the ranks.
   */
  CellComplex<3>
  split_flagged_solids(const CellComplex<3> &mesh, const FamilyVisitor<3> &label);
} // namespace dealvem::internal

#endif
