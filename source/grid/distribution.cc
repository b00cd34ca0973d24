#include <numeric>
#include <set>

#include "base/errors.h"
#include "base/instantiation.h"
#include "geometry/hilbert_curve.h"
#include "grid/cell_marks.h"
#include "grid/cell_messages.h"
#include "grid/cells/cell_builder.h"
#include "grid/cells/cell_measures.h"
#include "grid/cells/cell_tables.h"
#include "grid/distribution.h"
#include "grid/face_shapes.h"
#include "grid/id_names.h"
#include "grid/mesh_arrays.h"
#include "grid/periodic_neighbors.h"
#include "grid/walls.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// The vertices of the faces that have one cell. Throws if cells overlap.
    template <int dim>
    std::vector<unsigned int>
    rim_vertices(CellComplex<dim> &cells)
    {
      find_face_cells(cells);
      std::vector<unsigned int> vertices;
      for (unsigned int face = 0; face < cells.n_faces(); ++face)
        if (cells.face_cells[face][1] == invalid_index)
          for (const unsigned int v : cells.vertices_of(dim - 1, face))
            vertices.push_back(v);
      std::sort(vertices.begin(), vertices.end());
      vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
      return vertices;
    }

    /// A point in or near each cell.
    template <int dim>
    std::vector<Point<dim>>
    cell_places(const CellComplex<dim> &cells)
    {
      std::vector<Point<dim>> places(cells.n_cells());
      for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
        if constexpr (dim == 2)
          places[cell] = centroid(polygon_of(cells, cell));
        else
          {
            unsigned int n = 0;
            for (const unsigned int side : cells.sides_of(cell))
              for (const unsigned int v : cells.vertices_of(2, cells.face_index(side)))
                {
                  places[cell] += cells.vertices[v];
                  ++n;
                }
            places[cell] /= n;
          }
      return places;
    }

    /// Ranks meet at the rank that a vertex hashes to, and learn there who else has that vertex.
    template <int dim>
    CellsOfRanks
    find_shared_cells(const MPI_Comm comm, CellComplex<dim> &cells)
    {
      struct Claim
      {
        bool
        operator<(const Claim &other) const
        {
          return point == other.point ? tag < other.tag :
                                        lexicographically_less(point, other.point);
        }

        Point<dim>    point;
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
        for (const unsigned int v : cells.vertices_of(dim, cell))
          if (is_shared[v])
            for (const unsigned int other : sharers[v])
              if (shared[other].empty() || shared[other].back() != cell)
                shared[other].push_back(cell);
      return shared;
    }

    /// Append to @p target what the ranks send, and return the sender of each new cell.
    template <int dim>
    std::vector<unsigned int>
    send_cells(const MPI_Comm          comm,
               const CellComplex<dim> &source,
               const CellsOfRanks     &selection,
               CellComplex<dim>       &target)
    {
      std::map<unsigned int, Bytes> messages;
      for (const auto &[rank, cells] : selection)
        messages[rank] = pack_cells(source, cells);
      std::vector<unsigned int> senders;
      CellBuilder<dim>          builder(target);
      for (const auto &[rank, bytes] : exchange_bytes(comm, messages))
        senders.resize(senders.size() + builder.add_packed(bytes), rank);
      return senders;
    }

    std::uint64_t
    count_globally(const MeshCore &mesh, const unsigned int d)
    {
      const std::vector<unsigned int> owners = mesh.owners(d);
      return Utilities::MPI::sum<std::uint64_t>(std::count(owners.begin(), owners.end(), mesh.rank),
                                                mesh.communicator);
    }

    /// Give all ranks the names and repairs of rank 0.
    void
    share_description(const MPI_Comm comm,
                      MeshIdNames   &id_names,
                      ArrayNames    &array_names,
                      MeshRepairs   &repairs)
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
                    repairs.omitted_cells,
                    repairs.box_with_omitted_cells,
                    repairs.inactive_cells,
                    repairs.flat_cells,
                    repairs.collapsed_cells,
                    repairs.contact_gaps,
                    repairs.wall_faces);
      repairs.warnings               = join_all_ranks(comm, repairs.warnings);
      repairs.displaced_boundary_ids = join_all_ranks(comm, repairs.displaced_boundary_ids);
      Bytes packed;
      pack_names(packed, id_names);
      pack_groups(packed, id_names);
      pack_pairs(packed, id_names.periodic_boundaries);
      pack_array_names(packed, array_names);
      packed = gather_bytes(comm, packed).front();
      Decoder in(packed);
      unpack_names(in, id_names);
      unpack_groups(in, id_names);
      unpack_pairs(in, id_names.periodic_boundaries);
      unpack_array_names(in, array_names);
    }

    /// A face of an owned cell has both its cells here. Of any other, only its owner knows.
    void
    find_boundary(MeshCore &mesh)
    {
      for (unsigned int side = 0; side < mesh.offsets[mesh.n_owned_cells]; ++side)
        mesh.is_boundary_face[mesh.face_index(side)] =
          mesh.face_cells[mesh.face_index(side)][1] == invalid_index;
      exchange_to_ghosts(
        mesh,
        [&](const unsigned int cell, Bytes &out) {
          for (const unsigned int side : mesh.sides_of(cell))
            pack(out, mesh.at_boundary(side));
        },
        [&](const unsigned int cell, Unpacker &in) {
          for (const unsigned int side : mesh.sides_of(cell))
            mesh.is_boundary_face[mesh.face_index(side)] = in.get<bool>();
        });
    }

    /// Complete a mesh that has its owned cells alone.
    template <int dim>
    void
    add_ghosts_and_tables(CellComplex<dim> &mesh)
    {
      if (number_of_ranks(mesh.communicator) > 1)
        mesh.ghost_owners = send_cells(mesh.communicator, mesh, mesh.shared_cells, mesh);
      mesh.refine_flags.resize(mesh.n_cells());
      mesh.coarsen_flags.resize(mesh.n_cells());
      collectively(mesh.communicator, [&] { find_face_cells(mesh); });
      find_edges(mesh);
      find_boundary(mesh);
    }

    /// Which faces are periodic shows only in the complete mesh, so that is made twice.
    template <int dim>
    void
    share_across_periods(CellComplex<dim> &mesh)
    {
      CellComplex<dim> complete = mesh;
      add_ghosts_and_tables(complete);
      for (auto &[rank, cells] : cells_across_periods(complete))
        {
          std::vector<unsigned int> &shared = mesh.shared_cells[rank];
          cells.insert(shared.begin(), shared.end());
          shared.assign(cells.begin(), cells.end());
        }
    }
  } // namespace

  template <int dim>
  void
  set_owned_cells(CellComplex<dim>                      &mesh,
                  CellComplex<dim>                       cells,
                  const MeshIdNames                     &names,
                  MeshChange                             change,
                  const std::vector<PeriodicBoundaries> &new_pairs)
  {
    CellComplex<dim> result;
    result.vertices                     = std::move(cells.vertices);
    static_cast<CellTopology &>(result) = std::move(static_cast<CellTopology &>(cells));
    result.names                        = names;
    result.communicator                 = mesh.communicator;
    result.rank                         = mesh.rank;
    result.record(std::move(change), mesh.revision);
    result.n_owned_cells = result.n_cells();
    if (result.last_change.kind != MeshChange::Kind::replacement)
      {
        result.periodic_pairs = mesh.periodic_pairs;
        carry_arrays(mesh, result);
      }
    else
      result.array_names = std::move(cells.array_names);
    result.periodic_pairs.insert(result.periodic_pairs.end(), new_pairs.begin(), new_pairs.end());
    result.cell_values.width   = width_of(result.array_names.of_cells);
    result.corner_values.width = width_of(result.array_names.of_points);
    if (number_of_ranks(mesh.communicator) > 1)
      {
        result.shared_cells = find_shared_cells(mesh.communicator, result);
        if (!result.periodic_pairs.empty())
          share_across_periods(result);
      }
    add_ghosts_and_tables(result);
    if (result.last_change.kind != MeshChange::Kind::replacement)
      result.manifolds = mesh.manifolds;
    else if (mesh.n_global_cells() == 0 && !mesh.manifolds.empty())
      attach_manifolds(result, mesh.manifolds);
    find_periodic_neighbors(result);
    if (result.last_change.keeps_cells())
      keep_marks(mesh, result);
    for (unsigned int cell = 0; cell < result.n_owned_cells; ++cell)
      result.n_global_levels = std::max(result.n_global_levels, result.ancestries.level(cell) + 1);
    result.n_global_levels = Utilities::MPI::max(result.n_global_levels, mesh.communicator);
    result.to_save         = mesh.to_save;
    for (unsigned int d = 0; d <= result.dim; ++d)
      result.n_global[d] = count_globally(result, d);
    mesh = std::move(result);
  }

  void
  number_cells(const MPI_Comm comm, CellTopology &cells)
  {
    std::iota(cells.ids.begin(), cells.ids.end(), sum_below(comm, cells.ids.size()));
  }

  template <int dim>
  MeshRepairs
  create_from_root(CellComplex<dim> &mesh, const std::function<WholeMesh<dim>()> &make_mesh)
  {
    WholeMesh<dim> whole;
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
        CellComplex<dim> part;
        send_cells(mesh.communicator, whole.cells, selection, part);
        part.array_names = std::move(whole.cells.array_names);
        whole.cells      = std::move(part);
      }
    share_description(mesh.communicator, whole.names, whole.cells.array_names, whole.repairs);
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

  template <int dim>
  CellComplex<dim>
  move_cells(const MPI_Comm                   comm,
             const CellComplex<dim>          &cells,
             const std::vector<unsigned int> &targets)
  {
    CellsOfRanks selection;
    for (unsigned int cell = 0; cell < targets.size(); ++cell)
      selection[targets[cell]].push_back(cell);
    CellComplex<dim> moved;
    send_cells(comm, cells, selection, moved);
    return moved;
  }

  template <int dim>
  CellComplex<dim>
  gather_on_root(const CellComplex<dim> &mesh)
  {
    if (number_of_ranks(mesh.communicator) == 1 && std::is_sorted(mesh.ids.begin(), mesh.ids.end()))
      return mesh;
    CellComplex<dim> cells =
      move_cells(mesh.communicator, mesh, std::vector<unsigned int>(mesh.n_owned_cells, 0));
    std::vector<unsigned int> order(cells.n_cells());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](const unsigned int a, const unsigned int b) {
      return cells.ids[a] < cells.ids[b];
    });
    return select_cells(cells, order);
  }

  DEALVEM_INSTANTIATE(set_owned_cells);
  DEALVEM_INSTANTIATE(create_from_root);
  DEALVEM_INSTANTIATE(move_cells);
  DEALVEM_INSTANTIATE(gather_on_root);
} // namespace dealvem::internal
