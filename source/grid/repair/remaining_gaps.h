#ifndef dealvem_grid_repair_remaining_gaps_h
#define dealvem_grid_repair_remaining_gaps_h

#include "grid/repair/gap_warnings.h"

namespace dealvem::internal
{
  /// A warning for each slit, sliver hole or narrow gap between the @p boundary faces.
  std::vector<std::string>
  describe_remaining_gaps(const CellList              &cells,
                          const std::vector<OpenFace> &boundary,
                          const Tolerances            &tolerances,
                          const MeshSource            &source);
} // namespace dealvem::internal

#endif
