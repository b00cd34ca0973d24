#include "grid/cell_messages.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  namespace
  {
    /// What each rank gets from its @p sources goes to its @p targets, both in their order.
    void
    deliver(const MPI_Comm      comm,
            const CellsOfRanks &sources,
            const CellWriter   &write,
            const CellsOfRanks &targets,
            const CellReader   &read)
    {
      std::map<unsigned int, Bytes> messages;
      for (const auto &[rank, cells] : sources)
        for (const unsigned int cell : cells)
          write(cell, messages[rank]);
      for (const auto &[rank, bytes] : exchange_bytes(comm, messages))
        {
          Unpacker in(bytes);
          for (const unsigned int cell : targets.at(rank))
            read(cell, in);
        }
    }
  } // namespace

  void
  exchange_to_ghosts(const MeshCore &mesh, const CellWriter &write, const CellReader &read)
  {
    CellsOfRanks ghosts;
    for (unsigned int cell = mesh.n_owned_cells; cell < mesh.n_cells(); ++cell)
      ghosts[mesh.owner(cell)].push_back(cell);
    deliver(mesh.communicator, mesh.shared_cells, write, ghosts, read);
  }

  void
  carry_across_change(const MeshCore &mesh, const CellWriter &write, const CellReader &read)
  {
    CellsOfRanks old_cells, new_cells;
    for (const MeshChange::Link &link : mesh.last_change.links)
      {
        old_cells[link.old_rank].push_back(link.old_cell);
        new_cells[link.old_rank].push_back(link.cell);
      }
    deliver(mesh.communicator, send_to_ranks(mesh.communicator, old_cells), write, new_cells, read);
  }
} // namespace dealvem::internal
