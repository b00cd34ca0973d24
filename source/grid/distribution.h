#ifndef dealvem_grid_distribution_h
#define dealvem_grid_distribution_h

#include <dealvem/grid/polygonal_mesh_data.h>

#include "grid/cell_list.h"
#include "grid/solid_list.h"

namespace dealvem::internal
{
  // A Mesh is a MeshStorage or a SolidMesh, and a List its CellList or SolidList.

  /// Make @p cells this rank's own, and find edges, ghost cells and the boundary. The mesh keeps
  /// its periodic pairs unless the @p change replaces it, and gains the @p new_pairs.
  template <typename Mesh>
  void
  set_owned_cells(Mesh                                  &mesh,
                  typename Mesh::List                    cells,
                  MeshIdNames                            names     = {},
                  MeshChange                             change    = {},
                  const std::vector<PeriodicBoundaries> &new_pairs = {});

  /// Give the cells of all ranks consecutive ids in rank order.
  void
  number_cells(MPI_Comm comm, CellLabels &cells);

  /// Run @p make_mesh on rank 0, and hand its cells out along a Hilbert curve.
  template <typename Mesh>
  MeshRepairs
  create_from_root(Mesh &mesh, const std::function<WholeMeshOf<typename Mesh::List>()> &make_mesh);

  /// Send each of the first targets.size() cells to its target rank. The order is kept.
  template <typename List>
  List
  move_cells(MPI_Comm comm, const List &cells, const std::vector<unsigned int> &targets);

  /// All cells on rank 0, ordered by id.
  template <typename Mesh>
  typename Mesh::List
  gather_on_root(const Mesh &mesh);
} // namespace dealvem::internal

#endif
