#ifndef dealvem_grid_curved_cuts_h
#define dealvem_grid_curved_cuts_h

#include "grid/cell_list.h"
#include "grid/refinement.h"

namespace dealvem::internal
{
  /// Cut a cell by the @p rule. With curved faces, care is taken that no child crosses itself.
  std::vector<Corners>
  cut_cell(const Corners &corners, RefinementRule rule);
} // namespace dealvem::internal

#endif
