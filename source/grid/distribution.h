#ifndef dealvem_grid_distribution_h
#define dealvem_grid_distribution_h

#include <dealvem/grid/polygonal_mesh_data.h>

#include "grid/cell_list.h"

namespace dealvem::internal
{
  /// Make @p cells this rank's own, and find edges, ghost cells and the boundary.
  void
  set_owned_cells(MeshStorage &mesh, CellList cells, MeshIdNames names = {});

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

  /// The lowest rank among the cells of each vertex. Right for the vertices of owned cells.
  std::vector<unsigned int>
  vertex_owners(const MeshStorage &mesh);
  unsigned int
  edge_owner(const MeshStorage &mesh, unsigned int edge);

  /// @p write appends numbers for an owned cell, and @p read gets them where that cell is a ghost.
  void
  exchange_to_ghosts(const MeshStorage                                              &mesh,
                     const std::function<void(unsigned int, std::vector<double> &)> &write,
                     const std::function<void(unsigned int, const double *)>        &read);

  /// Bring the ghost entries of a vector with one entry per cell up to date.
  template <typename Number>
  void
  update_ghost_entries(const MeshStorage &mesh, std::vector<Number> &values)
  {
    exchange_to_ghosts(
      mesh,
      [&](const unsigned int cell, std::vector<double> &data) { data.push_back(values[cell]); },
      [&](const unsigned int cell, const double *data) {
        values[cell] = static_cast<Number>(*data);
      });
  }

  /// After a refinement: like exchange_to_ghosts(), from each former owned cell to its children.
  void
  pass_to_children(const MeshStorage                                              &mesh,
                   const std::function<void(unsigned int, std::vector<double> &)> &write,
                   const std::function<void(unsigned int, const double *)>        &read);
} // namespace dealvem::internal

#endif
