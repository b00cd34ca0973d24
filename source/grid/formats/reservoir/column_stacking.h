#ifndef dealvem_grid_formats_reservoir_column_stacking_h
#define dealvem_grid_formats_reservoir_column_stacking_h

#include "grid/formats/reservoir/corner_point_grid.h"
#include "grid/repair/pillars/pillar_columns.h"

namespace dealvem::internal
{
  /// Changes the corners of the @p grid where cells overlap. The @p mesh takes the report.
  PillarColumns
  stack_columns(CornerPointGrid &grid, const MeshRepairOptions &options, FileMesh &mesh);
} // namespace dealvem::internal

#endif
