#include <numeric>
#include <set>

#include "base/errors.h"
#include "geometry/hilbert_curve.h"
#include "grid/cell_marks.h"
#include "grid/distribution.h"
#include "grid/id_names.h"
#include "grid/mesh_tables.h"
#include "grid/mesh_topology.h"
#include "grid/periodic_neighbors.h"
#include "grid/walls.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    using CellsOfRanks = std::map<unsigned int, std::vector<unsigned int>>;

    /// Ranks meet at the rank that a vertex hashes to, and learn there who else has that vertex.
    template <typename List>
    CellsOfRanks
    find_shared_cells(const MPI_Comm comm, const List &cells)
    {
      using Place = typename decltype(cells.vertices)::value_type;

      struct Claim
      {
        bool
        operator<(const Claim &other) const
        {
          return point == other.point ? tag < other.tag :
                                        lexicographically_less(point, other.point);
        }

        Place         point;
        std::uint64_t tag;
        unsigned int  vertex, rank;
      };

      const unsigned int n_ranks = number_of_ranks(comm), rank = this_rank(comm);
      std::map<unsigned int, std::vector<Claim>> claims, answers;
      collectively(comm, [&] {
        for (const unsigned int v : rim_vertices(cells))
          {
            const Claim claim = {cells.vertices[v], cells.vertex_tags[v], v, rank};
            claims[vertex_hash(claim.point, claim.tag) % n_ranks].push_back(claim);
          }
      });

      std::map<Claim, std::vector<Claim>> meetings;
      for (const auto &message : send_to_ranks(comm, claims))
        for (const Claim &claim : message.second)
          meetings[claim].push_back(claim);
      for (const auto &meeting : meetings)
        for (const Claim &asker : meeting.second)
          for (const Claim &other : meeting.second)
            if (other.rank != asker.rank)
              answers[asker.rank].push_back({asker.point, asker.tag, asker.vertex, other.rank});

      std::map<unsigned int, std::set<unsigned int>> sharers;
      std::vector<bool>                              is_shared(cells.vertices.size());
      for (const auto &message : send_to_ranks(comm, answers))
        for (const Claim &answer : message.second)
          {
            sharers[answer.vertex].insert(answer.rank);
            is_shared[answer.vertex] = true;
          }

      CellsOfRanks shared;
      for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
        for_each_vertex(cells, cell, [&](const unsigned int v) {
          if (is_shared[v])
            for (const unsigned int other : sharers[v])
              if (shared[other].empty() || shared[other].back() != cell)
                shared[other].push_back(cell);
        });
      return shared;
    }

    /// Append to @p target what the ranks send, and return the sender of each new cell.
    template <typename List>
    std::vector<unsigned int>
    send_cells(const MPI_Comm comm, const List &source, const CellsOfRanks &selection, List &target)
    {
      std::map<unsigned int, Bytes> messages;
      for (const auto &[rank, cells] : selection)
        messages[rank] = pack_cells(source, cells);
      std::vector<unsigned int> senders;
      BuilderOf<List>           builder(target);
      List                      part;
      for (const auto &[rank, bytes] : exchange_bytes(comm, messages))
        {
          unpack_cells(bytes, part);
          for (unsigned int cell = 0; cell < part.n_cells(); ++cell)
            builder.add(part, cell);
          senders.resize(senders.size() + part.n_cells(), rank);
        }
      return senders;
    }

    std::uint64_t
    count_globally(const MeshCore &mesh, const unsigned int d)
    {
      const std::vector<unsigned int> owners = MeshTopology(mesh).owners(d);
      return Utilities::MPI::sum<std::uint64_t>(std::count(owners.begin(), owners.end(), mesh.rank),
                                                mesh.communicator);
    }

    /// Give all ranks the names and repairs of rank 0.
    void
    share_description(const MPI_Comm comm, MeshIdNames &id_names, MeshRepairs &repairs)
    {
      const auto share_numbers = [&](auto &...numbers) {
        ((numbers = join_all_ranks(comm, std::vector{numbers}).front()), ...);
      };

      share_numbers(repairs.reversed_cells,
                    repairs.unused_vertices,
                    repairs.repeated_vertices,
                    repairs.welded_vertices,
                    repairs.hanging_vertices,
                    repairs.dropped_axis,
                    repairs.ghost_cells,
                    repairs.welded_gaps,
                    repairs.hanging_gaps,
                    repairs.reversed_faces,
                    repairs.split_faces,
                    repairs.hanging_faces,
                    repairs.collapsed_faces,
                    repairs.largest_warp,
                    repairs.dimension,
                    repairs.wall_faces);
      repairs.warnings               = join_all_ranks(comm, repairs.warnings);
      repairs.displaced_boundary_ids = join_all_ranks(comm, repairs.displaced_boundary_ids);
      Bytes packed;
      pack_names(packed, id_names);
      pack_groups(packed, id_names);
      packed = gather_bytes(comm, packed).front();
      Decoder in(packed);
      unpack_names(in, id_names);
      unpack_groups(in, id_names);
    }

    /// Complete a mesh that has its owned cells alone. It is to replace the @p old one.
    template <typename Mesh>
    void
    add_ghosts_and_tables(Mesh &mesh, const Mesh &old)
    {
      typename Mesh::List &list = mesh;
      if (number_of_ranks(mesh.communicator) > 1)
        mesh.ghost_owners = send_cells(mesh.communicator, list, mesh.shared_cells, list);
      mesh.refine_flags.resize(list.n_cells());
      mesh.coarsen_flags.resize(list.n_cells());
      complete_tables(mesh, old);
    }

    /// Which faces are periodic shows only in the complete mesh, so that is made twice.
    template <typename Mesh>
    void
    share_across_periods(Mesh &mesh, const Mesh &old)
    {
      Mesh complete = mesh;
      add_ghosts_and_tables(complete, old);
      for (auto &[rank, cells] : cells_across_periods(complete))
        {
          std::vector<unsigned int> &shared = mesh.shared_cells[rank];
          cells.insert(shared.begin(), shared.end());
          shared.assign(cells.begin(), cells.end());
        }
    }
  } // namespace

  template <typename Mesh>
  void
  set_owned_cells(Mesh                                  &mesh,
                  typename Mesh::List                    cells,
                  MeshIdNames                            names,
                  MeshChange                             change,
                  const std::vector<PeriodicBoundaries> &new_pairs)
  {
    Mesh                 result;
    typename Mesh::List &list = result;
    list                      = std::move(cells);
    MeshCore &core            = result;
    core.names                = std::move(names);
    core.communicator         = mesh.communicator;
    core.rank                 = mesh.rank;
    result.record(std::move(change), mesh.revision);
    result.n_owned_cells = list.n_cells();
    if (result.last_change.kind != MeshChange::Kind::replacement)
      result.periodic_pairs = mesh.periodic_pairs;
    result.periodic_pairs.insert(result.periodic_pairs.end(), new_pairs.begin(), new_pairs.end());
    if (number_of_ranks(mesh.communicator) > 1)
      {
        result.shared_cells = find_shared_cells(mesh.communicator, list);
        if (!result.periodic_pairs.empty())
          share_across_periods(result, mesh);
      }
    add_ghosts_and_tables(result, mesh);
    find_periodic_neighbors(result);
    if (result.last_change.keeps_cells())
      keep_marks(mesh, result);
    for (unsigned int cell = 0; cell < result.n_owned_cells; ++cell)
      result.n_global_levels = std::max(result.n_global_levels, list.ancestries.level(cell) + 1);
    result.n_global_levels = Utilities::MPI::max(result.n_global_levels, mesh.communicator);
    result.to_save         = mesh.to_save;
    for (unsigned int d = 0; d <= result.dim; ++d)
      result.n_global[d] = count_globally(result, d);
    mesh = std::move(result);
  }

  void
  number_cells(const MPI_Comm comm, CellLabels &cells)
  {
    std::iota(cells.ids.begin(), cells.ids.end(), sum_below(comm, cells.ids.size()));
  }

  template <typename Mesh>
  MeshRepairs
  create_from_root(Mesh &mesh, const std::function<WholeMeshOf<typename Mesh::List>()> &make_mesh)
  {
    WholeMeshOf<typename Mesh::List> whole;
    collectively(mesh.communicator, [&] {
      if (mesh.rank == 0)
        whole = make_mesh();
    });

    if (const unsigned int n_ranks = number_of_ranks(mesh.communicator); n_ranks > 1)
      {
        CellsOfRanks                    selection;
        const std::vector<unsigned int> order = hilbert_order(cell_places(whole.cells));
        for (unsigned int i = 0; i < order.size(); ++i)
          selection[even_owner(i, order.size(), n_ranks)].push_back(order[i]);
        typename Mesh::List part;
        send_cells(mesh.communicator, whole.cells, selection, part);
        whole.cells = std::move(part);
      }
    share_description(mesh.communicator, whole.names, whole.repairs);
    set_owned_cells(mesh, std::move(whole.cells), whole.names);

    // A copy that was welded and is back counts as neither.
    const std::uint64_t n_joined = mesh.n_global[0];
    separate_cells(mesh, whole.walls);
    const unsigned int n_added    = mesh.n_global[0] - n_joined,
                       n_restored = std::min(n_added, whole.repairs.welded_vertices);
    whole.repairs.welded_vertices -= n_restored;
    whole.repairs.separated_vertices = whole.repairs.wall_faces == 0 ? n_added - n_restored : 0;
    return whole.repairs;
  }

  template <typename List>
  List
  move_cells(const MPI_Comm comm, const List &cells, const std::vector<unsigned int> &targets)
  {
    CellsOfRanks selection;
    for (unsigned int cell = 0; cell < targets.size(); ++cell)
      selection[targets[cell]].push_back(cell);
    List moved;
    send_cells(comm, cells, selection, moved);
    return moved;
  }

  template <typename Mesh>
  typename Mesh::List
  gather_on_root(const Mesh &mesh)
  {
    const typename Mesh::List &list = mesh;
    if (number_of_ranks(mesh.communicator) == 1 && std::is_sorted(mesh.ids.begin(), mesh.ids.end()))
      return list;
    typename Mesh::List cells =
      move_cells(mesh.communicator, list, std::vector<unsigned int>(mesh.n_owned_cells, 0));
    std::vector<unsigned int> order(cells.n_cells());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](const unsigned int a, const unsigned int b) {
      return cells.ids[a] < cells.ids[b];
    });
    unpack_cells(pack_cells(cells, order), cells);
    return cells;
  }

  template void
  set_owned_cells(
    MeshStorage &, CellList, MeshIdNames, MeshChange, const std::vector<PeriodicBoundaries> &);
  template void
  set_owned_cells(
    SolidMesh &, SolidList, MeshIdNames, MeshChange, const std::vector<PeriodicBoundaries> &);
  template MeshRepairs
  create_from_root(MeshStorage &, const std::function<WholeMesh()> &);
  template MeshRepairs
  create_from_root(SolidMesh &, const std::function<WholeMeshOf<SolidList>()> &);
  template CellList
  move_cells(MPI_Comm, const CellList &, const std::vector<unsigned int> &);
  template CellList
  gather_on_root(const MeshStorage &);
  template SolidList
  gather_on_root(const SolidMesh &);
} // namespace dealvem::internal
