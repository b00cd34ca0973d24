#ifndef dealvem_grid_walls_h
#define dealvem_grid_walls_h

#include "grid/cell_list.h"

namespace dealvem::internal
{
  /**
   * Make the @p walls boundary, and let cells share a vertex or an edge only if faces lead from one
   * to the other around it. A point or a line carries no flux, but a common DoF there would. Each
   * rank may name any of the walls' sides. Collective.
   */
  template <typename Mesh>
  void
  separate_cells(Mesh &mesh, const std::vector<WallSide> &walls = {});

  /// The sides of the owned and ghost cells that are boundary, and on which another boundary face
  /// lies. Collective.
  template <typename Mesh>
  std::set<unsigned int>
  sides_on_walls(const Mesh &mesh);
} // namespace dealvem::internal

#endif
