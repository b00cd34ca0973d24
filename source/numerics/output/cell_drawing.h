#ifndef dealvem_numerics_output_cell_drawing_h
#define dealvem_numerics_output_cell_drawing_h

#include "fe/cell/cell_geometry.h"
#include "io/vtu_writer.h"

namespace dealvem::internal
{
  /// Append grids on a cell's patches, and its outline or its edges, to @p file. @p points is
  /// replaced by the new points. With no @p subdivisions the degree chooses them.
  void
  draw_cell(CellGeometry<2> &geometry, unsigned int subdivisions, VTUFile &file, Points<2> &points);
  void
  draw_cell(CellGeometry<3> &geometry, unsigned int subdivisions, VTUFile &file, Points<3> &points);
} // namespace dealvem::internal

#endif
