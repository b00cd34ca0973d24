#ifndef dealvem_grid_formats_svg_writer_h
#define dealvem_grid_formats_svg_writer_h

#include <ostream>

#include "grid/cells/cell_builder.h"

namespace dealvem::internal
{
  /// Draw each of the @p cells in the shade of its value, and the edges with an id in colours.
  void
  draw_svg(std::ostream              &out,
           const CellComplex<2>      &cells,
           const std::vector<double> &values,
           const std::string         &legend);
} // namespace dealvem::internal

#endif
