#ifndef dealvem_grid_cell_messages_h
#define dealvem_grid_cell_messages_h

#include <dealvem/grid/internal/mesh_core.h>

#include <functional>

#include "parallel/packing.h"

namespace dealvem::internal
{
  using CellsOfRanks = std::map<unsigned int, std::vector<unsigned int>>;

  /// A reader must take all that the writer has packed for the cell.
  using CellWriter = std::function<void(unsigned int cell, Bytes &)>;
  using CellReader = std::function<void(unsigned int cell, Unpacker &)>;

  /// From each owned cell to where it is a ghost. Collective.
  void
  exchange_to_ghosts(const MeshCore &mesh, const CellWriter &write, const CellReader &read);

  /// Bring the ghost entries of a vector with one entry per cell up to date.
  template <typename T>
  void
  update_ghost_entries(const MeshCore &mesh, std::vector<T> &values)
  {
    exchange_to_ghosts(
      mesh,
      [&](const unsigned int cell, Bytes &out) { pack(out, values[cell]); },
      [&](const unsigned int cell, Unpacker &in) { values[cell] = in.get<T>(); });
  }

  /// From old cells to new ones, once for each link of MeshCore::last_change. Collective.
  void
  carry_across_change(const MeshCore &mesh, const CellWriter &write, const CellReader &read);
} // namespace dealvem::internal

#endif
