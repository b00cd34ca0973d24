#ifndef dealvem_grid_repair_polygons_remaining_gaps_h
#define dealvem_grid_repair_polygons_remaining_gaps_h

#include "grid/repair/common/gap_warnings.h"
#include "grid/repair/polygons/open_faces.h"

namespace dealvem::internal
{
  /// A warning for each slit, sliver hole or narrow gap between the @p boundary faces.
  std::vector<std::string>
  describe_remaining_gaps(const FaceLists<2>          &cells,
                          const std::vector<OpenFace> &boundary,
                          const Tolerances<2>         &tolerances,
                          const MeshSource            &source);
} // namespace dealvem::internal

#endif
