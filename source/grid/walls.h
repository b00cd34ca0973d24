#ifndef dealvem_grid_walls_h
#define dealvem_grid_walls_h

#include "grid/cells/cell_builder.h"

namespace dealvem::internal
{
  /// One side of an inner face that is to become boundary.
  struct WallSide
  {
    std::uint64_t              cell_id;
    unsigned int               face_number;
    dealii::types::boundary_id boundary_id;
  };

  /**
   * Make the @p walls boundary, and let cells share a vertex or an edge only if faces lead from one
   * to the other around it. A point or a line carries no flux, but a common DoF there would. Each
   * rank may name any of the walls' sides. Collective.
   */
  template <int dim>
  void
  separate_cells(CellComplex<dim> &mesh, const std::vector<WallSide> &walls = {});

  /// The sides of the owned and ghost cells that are boundary, and on which another boundary face
  /// lies. Collective.
  template <int dim>
  std::set<unsigned int>
  sides_on_walls(const CellComplex<dim> &mesh);
} // namespace dealvem::internal

#endif
