#ifndef dealvem_grid_adapt_curved_cuts_h
#define dealvem_grid_adapt_curved_cuts_h

#include "grid/adapt/refinement.h"
#include "grid/cells/cell_splitting.h"

namespace dealvem::internal
{
  /// Cut a cell by the @p rule. With curved faces, care is taken that no child crosses itself.
  std::vector<Corners>
  cut_cell(const Corners &corners, RefinementRule rule);
} // namespace dealvem::internal

#endif
