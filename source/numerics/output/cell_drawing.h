#ifndef dealvem_numerics_output_cell_drawing_h
#define dealvem_numerics_output_cell_drawing_h

#include "fe/cell/cell_geometry.h"
#include "numerics/output/drawing_plan.h"

namespace dealvem::internal
{
  /// Draw the @p cell with this @p geometry as small cells, and its edges as lines. @p drawn must
  /// be empty, and @p points is replaced by its points.
  void
  draw_cell(CellGeometry<2>   &geometry,
            const DrawingPlan &plan,
            unsigned int       cell,
            DrawnCell         &drawn,
            Points<2>         &points);
  void
  draw_cell(CellGeometry<3>   &geometry,
            const DrawingPlan &plan,
            unsigned int       cell,
            DrawnCell         &drawn,
            Points<3>         &points);
} // namespace dealvem::internal

#endif
