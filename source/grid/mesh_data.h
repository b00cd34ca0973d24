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

  /// Append the curved edges and faces of the @p cells to the @p data.
  void
  add_curved_faces(const CellComplex<3> &cells, PolygonalMeshData<3> &data);
} // namespace dealvem::internal

#endif
