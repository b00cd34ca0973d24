#ifndef dealvem_grid_periodic_neighbors_h
#define dealvem_grid_periodic_neighbors_h

#include <dealvem/grid/internal/cell_complex.h>

#include <set>

namespace dealvem::internal
{
  /// For each other rank, the owned cells that touch its cells once the periodic boundaries are
  /// joined. Collective.
  std::map<unsigned int, std::set<unsigned int>>
  cells_across_periods(const MeshCore &mesh);

  /// Fill MeshCore::periodic_neighbors from the owned and ghost cells.
  void
  find_periodic_neighbors(MeshCore &mesh);
} // namespace dealvem::internal

#endif
