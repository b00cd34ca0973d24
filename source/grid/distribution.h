#ifndef dealvem_grid_distribution_h
#define dealvem_grid_distribution_h

#include <dealvem/grid/polygonal_mesh_data.h>

#include "grid/cell_list.h"

namespace dealvem::internal
{
  /// Make @p cells this rank's own, and find edges, ghost cells and the boundary.
  void
  set_owned_cells(MeshStorage &mesh,
                  CellList     cells,
                  MeshIdNames  names  = {},
                  MeshChange   change = {});

  /// Give the cells of all ranks consecutive ids in rank order.
  void
  number_cells(MPI_Comm comm, CellList &cells);

  /// Run @p make_mesh on rank 0, and hand its cells out along a Hilbert curve.
  MeshRepairs
  create_from_root(MeshStorage &mesh, const std::function<WholeMesh()> &make_mesh);

  /// Send each of the first targets.size() cells to its target rank. The order is kept.
  CellList
  move_cells(MPI_Comm comm, const CellList &cells, const std::vector<unsigned int> &targets);

  /// All cells on rank 0, ordered by id.
  CellList
  gather_on_root(const MeshStorage &mesh);

} // namespace dealvem::internal

#endif
