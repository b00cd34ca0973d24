#ifndef dealvem_grid_mesh_data_h
#define dealvem_grid_mesh_data_h

#include "grid/cells/cell_builder.h"

namespace dealvem::internal
{
  /// The public lists of a whole mesh, without the names.
  PolygonalMeshData<2>
  mesh_data_of(CellComplex<2> cells);
  PolygonalMeshData<3>
  mesh_data_of(CellComplex<3> cells);
} // namespace dealvem::internal

#endif
