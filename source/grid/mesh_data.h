#ifndef dealvem_grid_mesh_data_h
#define dealvem_grid_mesh_data_h

#include "grid/cell_list.h"
#include "grid/solid_list.h"

namespace dealvem::internal
{
  /// The public lists of a whole mesh, without the names.
  PolygonalMeshData<2>
  mesh_data_of(CellList cells);
  PolygonalMeshData<3>
  mesh_data_of(SolidList cells);
} // namespace dealvem::internal

#endif
