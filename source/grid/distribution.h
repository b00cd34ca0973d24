#ifndef dealvem_grid_distribution_h
#define dealvem_grid_distribution_h

#include <dealvem/grid/polygonal_mesh_data.h>

#include "grid/cells/cell_builder.h"
#include "grid/walls.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  /// A whole mesh on one rank, and what was done to make it.
  template <int dim>
  struct WholeMesh
  {
    CellComplex<dim> cells;
    MeshIdNames      names   = {};
    MeshRepairs      repairs = {};
    /// The #cells are still joined there.
    std::vector<WallSide> walls = {};
  };

  /// Make @p cells this rank's own, and find its ghost cells and the boundary. The mesh keeps
  /// its periodic pairs and its arrays unless the @p change replaces it, and gains the @p
  /// new_pairs.
  template <int dim>
  void
  set_owned_cells(CellComplex<dim>                      &mesh,
                  CellComplex<dim>                       cells,
                  const MeshIdNames                     &names     = {},
                  MeshChange                             change    = {},
                  const std::vector<PeriodicBoundaries> &new_pairs = {});

  /// Give the cells of all ranks consecutive ids in rank order.
  void
  number_cells(MPI_Comm comm, CellTopology &cells);

  /// Run @p make_mesh on rank 0, and hand its cells out along a Hilbert curve.
  template <int dim>
  MeshRepairs
  create_from_root(CellComplex<dim> &mesh, const std::function<WholeMesh<dim>()> &make_mesh);

  /// Send each of the first targets.size() cells to its target rank. The order is kept.
  template <int dim>
  CellComplex<dim>
  move_cells(MPI_Comm                         comm,
             const CellComplex<dim>          &cells,
             const std::vector<unsigned int> &targets);

  /// All cells on rank 0, ordered by id.
  template <int dim>
  CellComplex<dim>
  gather_on_root(const CellComplex<dim> &mesh);
} // namespace dealvem::internal

#endif
