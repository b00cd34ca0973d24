#ifndef dealvem_grid_formats_mesh_vtu_h
#define dealvem_grid_formats_mesh_vtu_h

#include <dealvem/grid/internal/cell_complex.h>

#include "io/vtu_writer.h"

namespace dealvem::internal
{
  /// A whole mesh with its ids, names and arrays, in a layout that VTK and meshio both open.
  VTUFile
  make_vtu(const CellComplex<2> &cells, const MeshIdNames &names, const ArrayNames &arrays);
  VTUFile
  make_vtu(const CellComplex<3> &cells, const MeshIdNames &names, const ArrayNames &arrays);
} // namespace dealvem::internal

#endif
