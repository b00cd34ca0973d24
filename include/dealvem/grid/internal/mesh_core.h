#ifndef dealvem_grid_internal_mesh_core_h
#define dealvem_grid_internal_mesh_core_h

#include <deal.II/base/mpi.h>

#include <dealvem/grid/internal/cell_topology.h>
#include <dealvem/grid/internal/mesh_change.h>
#include <dealvem/grid/internal/user_data.h>
#include <dealvem/grid/polygonal_mesh_data.h>

#include <cstdint>
#include <map>
#include <vector>

namespace dealvem::internal
{
  /// Data for each owned cell, on their way into or out of a checkpoint.
  struct Attachment
  {
    enum class Kind : std::uint32_t
    {
      fe_indices,
      vector
    };

    Kind                           kind;
    std::vector<std::vector<char>> of_cells;
    /// MeshRevision::geometry when they were attached.
    unsigned int revision = 0;
    /// After a save() that failed, they serve another try, unless new ones are attached.
    bool is_left_over = false;
  };

  /// The arrays in CellTopology::cell_values and CellTopology::corner_values, without their values.
  struct ArrayNames
  {
    std::vector<MeshArray> of_cells, of_points;
  };

  /// One rank's part of a mesh without its coordinates, for code that is compiled once for both
  /// dimensions. It holds its own cells, then those that
  /// share a vertex with them, also across a periodic boundary.
  struct MeshCore : CellTopology
  {
    using CellTopology::CellTopology;

    /// Note that this mesh came about by @p change from one in the state @p before.
    void
    record(MeshChange change, const MeshRevision before)
    {
      last_change        = std::move(change);
      last_change.before = before;
      revision           = last_change.after();
    }

    unsigned int
    owner(const unsigned int cell) const
    {
      return cell < n_owned_cells ? rank : ghost_owners[cell - n_owned_cells];
    }

    /// The lowest rank among the cells of each entity. Right for the entities of owned cells.
    std::vector<unsigned int>
    owners(unsigned int d) const;

    /// The first cell of each entity, which is an owned one if any is.
    std::vector<unsigned int>
    first_cells(unsigned int d) const;

    MeshIdNames names;
    ArrayNames  array_names;

    MPI_Comm                  communicator  = MPI_COMM_SELF;
    unsigned int              rank          = 0;
    unsigned int              n_owned_cells = 0;
    std::vector<unsigned int> ghost_owners;
    /// The owned cells that each other rank has as ghosts, in that rank's order.
    std::map<unsigned int, std::vector<unsigned int>> shared_cells;

    /// The numbers of entities on all ranks together, by their dimension.
    std::array<std::uint64_t, 4> n_global        = {};
    unsigned int                 n_global_levels = 0;
    std::vector<std::uint8_t>    refine_flags, coarsen_flags;
    UserTable                    cell_user_data, face_user_data;
    MeshRevision                 revision;
    MeshChange                   last_change;

    /// Those that make_periodic() was called for.
    std::vector<PeriodicBoundaries> periodic_pairs;
    /// The cell across each periodic side, and the face's number in it. The cell is invalid where
    /// this rank has no face that matches.
    std::map<unsigned int, std::pair<unsigned int, unsigned int>> periodic_neighbors;
    std::vector<Attachment>                                       to_save, loaded;

    std::uint64_t
    n_global_cells() const
    {
      return n_global[dim];
    }
  };

  struct MeshAccess;
} // namespace dealvem::internal

#endif
