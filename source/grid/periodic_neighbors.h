#ifndef dealvem_grid_periodic_neighbors_h
#define dealvem_grid_periodic_neighbors_h

#include <dealvem/grid/internal/solid_mesh.h>

#include <set>

namespace dealvem::internal
{
  /// For each other rank, the owned cells that touch its cells once the periodic boundaries are
  /// joined. Collective.
  template <typename Mesh>
  std::map<unsigned int, std::set<unsigned int>>
  cells_across_periods(const Mesh &mesh);

  /// Fill MeshCore::periodic_neighbors from the owned and ghost cells.
  template <typename Mesh>
  void
  find_periodic_neighbors(Mesh &mesh);
} // namespace dealvem::internal

#endif
