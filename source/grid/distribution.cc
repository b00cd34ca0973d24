#include <numeric>
#include <set>

#include "base/errors.h"
#include "geometry/hilbert_curve.h"
#include "grid/cell_messages.h"
#include "grid/distribution.h"
#include "grid/face_shapes.h"
#include "grid/mesh_topology.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    using CellsOfRanks = std::map<unsigned int, std::vector<unsigned int>>;

    auto
    refuse_overlap(const CellList &cells)
    {
      return [&cells](const Edge &edge, unsigned int) {
        fail("Cells overlap at the edge from ",
             cells.vertices[edge.vertices[0]],
             " to ",
             cells.vertices[edge.vertices[1]],
             '.');
      };
    }

    /// Ranks meet at the rank that a vertex hashes to, and learn there who else has that vertex.
    CellsOfRanks
    find_shared_cells(const MPI_Comm comm, const CellList &cells)
    {
      struct Claim
      {
        std::tuple<double, double, std::uint64_t>
        key() const
        {
          return {point[0], point[1], tag};
        }

        Point2        point;
        std::uint64_t tag;
        unsigned int  vertex, rank;
      };

      const unsigned int n_ranks = number_of_ranks(comm), rank = this_rank(comm);
      std::map<unsigned int, std::vector<Claim>> claims, answers;
      collectively(comm, [&] {
        for (const OpenFace &face : find_open_faces(cells, refuse_overlap(cells)))
          {
            const Claim claim = {
              cells.vertices[face.from], cells.vertex_tags[face.from], face.from, rank};
            claims[vertex_hash(claim.point, claim.tag) % n_ranks].push_back(claim);
          }
      });

      std::map<std::tuple<double, double, std::uint64_t>, std::vector<Claim>> meetings;
      for (const auto &message : send_to_ranks(comm, claims))
        for (const Claim &claim : message.second)
          meetings[claim.key()].push_back(claim);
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
        for (unsigned int k = cells.offsets[cell]; k < cells.offsets[cell + 1]; ++k)
          if (is_shared[cells.corner_vertices[k]])
            for (const unsigned int other : sharers[cells.corner_vertices[k]])
              if (shared[other].empty() || shared[other].back() != cell)
                shared[other].push_back(cell);
      return shared;
    }

    /// Append to @p target what the ranks send, and return the sender of each new cell.
    std::vector<unsigned int>
    send_cells(const MPI_Comm      comm,
               const CellList     &source,
               const CellsOfRanks &selection,
               CellList           &target)
    {
      std::map<unsigned int, Bytes> messages;
      for (const auto &[rank, cells] : selection)
        messages[rank] = pack_cells(source, cells);
      std::vector<unsigned int> senders;
      CellListBuilder           builder(target);
      for (const auto &[rank, bytes] : exchange_bytes(comm, messages))
        {
          const CellList part = unpack_cells(bytes);
          for (unsigned int cell = 0; cell < part.n_cells(); ++cell)
            builder.add(part, cell);
          senders.resize(senders.size() + part.n_cells(), rank);
        }
      return senders;
    }

    void
    mark_boundary(MeshStorage &mesh)
    {
      for (unsigned int k = 0; k < mesh.offsets[mesh.n_owned_cells]; ++k)
        if (mesh.edges[mesh.corner_edges[k]].cells[1] != invalid_index)
          mesh.corner_boundary_ids[k] = numbers::internal_face_boundary_id;
        else if (!mesh.at_boundary(k))
          mesh.corner_boundary_ids[k] = 0;
      exchange_to_ghosts(
        mesh,
        [&](const unsigned int cell, Bytes &out) {
          for (unsigned int k = mesh.offsets[cell]; k < mesh.offsets[cell + 1]; ++k)
            pack(out, mesh.corner_boundary_ids[k]);
        },
        [&](const unsigned int cell, Unpacker &in) {
          for (unsigned int k = mesh.offsets[cell]; k < mesh.offsets[cell + 1]; ++k)
            mesh.corner_boundary_ids[k] = in.get<types::boundary_id>();
        });
    }

    std::uint64_t
    count_globally(const MeshStorage &mesh, const unsigned int d)
    {
      const std::vector<unsigned int> owners = MeshTopology(mesh).owners(d);
      return Utilities::MPI::sum<std::uint64_t>(std::count(owners.begin(), owners.end(), mesh.rank),
                                                mesh.communicator);
    }

    /// Give all ranks the names and repairs of rank 0.
    void
    share_description(const MPI_Comm comm, WholeMesh &whole)
    {
      const auto share_numbers = [&](auto &...numbers) {
        ((numbers = join_all_ranks(comm, std::vector{numbers}).front()), ...);
      };
      MeshRepairs &repairs = whole.repairs;
      share_numbers(repairs.reversed_cells,
                    repairs.unused_vertices,
                    repairs.repeated_vertices,
                    repairs.welded_vertices,
                    repairs.hanging_vertices,
                    repairs.dropped_axis,
                    repairs.ghost_cells,
                    repairs.welded_gaps,
                    repairs.hanging_gaps);
      repairs.warnings               = join_all_ranks(comm, repairs.warnings);
      repairs.displaced_boundary_ids = join_all_ranks(comm, repairs.displaced_boundary_ids);
      for (auto *names : {&whole.names.boundaries, &whole.names.materials})
        {
          std::vector<std::string>  words;
          std::vector<unsigned int> ids;
          for (const auto &[word, id] : *names)
            {
              words.push_back(word);
              ids.push_back(id);
            }
          words = join_all_ranks(comm, words);
          ids   = join_all_ranks(comm, ids);
          for (std::size_t i = 0; i < ids.size(); ++i)
            names->emplace(words[i], ids[i]);
        }
    }

  } // namespace

  void
  set_owned_cells(MeshStorage &mesh, CellList cells, MeshIdNames names, MeshChange change)
  {
    MeshStorage result;
    static_cast<CellList &>(result) = std::move(cells);
    result.names                    = std::move(names);
    result.communicator             = mesh.communicator;
    result.rank                     = mesh.rank;
    result.record(std::move(change), mesh.revision);
    result.n_owned_cells = result.n_cells();
    if (number_of_ranks(mesh.communicator) > 1)
      {
        result.shared_cells = find_shared_cells(mesh.communicator, result);
        result.ghost_owners = send_cells(mesh.communicator, result, result.shared_cells, result);
      }
    collectively(mesh.communicator, [&] {
      find_edges(result, result.corner_edges, result.edges, refuse_overlap(result));
    });
    result.edges.shrink_to_fit();
    result.refine_flags.resize(result.n_cells());
    mark_boundary(result);
    result.n_global_vertices = count_globally(result, 0);
    result.n_global_edges    = count_globally(result, 1);
    result.n_global_cells    = count_globally(result, 2);
    if (result.last_change.kind != MeshChange::Kind::replacement)
      result.manifolds = mesh.manifolds;
    else if (mesh.n_global_cells == 0 && !mesh.manifolds.empty())
      attach_manifolds(result, mesh.manifolds);
    mesh = std::move(result);
  }

  void
  number_cells(const MPI_Comm comm, CellList &cells)
  {
    std::iota(cells.ids.begin(), cells.ids.end(), sum_below(comm, cells.n_cells()));
  }

  MeshRepairs
  create_from_root(MeshStorage &mesh, const std::function<WholeMesh()> &make_mesh)
  {
    WholeMesh whole;
    collectively(mesh.communicator, [&] {
      if (mesh.rank == 0)
        whole = make_mesh();
    });
    CellList &cells = whole.cells;

    if (const unsigned int n_ranks = number_of_ranks(mesh.communicator); n_ranks > 1)
      {
        std::vector<Point2> centers(cells.n_cells());
        Polygon             polygon;
        for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
          {
            cells.get_polygon(cell, polygon);
            centers[cell] = centroid(polygon);
          }
        CellsOfRanks                    selection;
        const std::vector<unsigned int> order = hilbert_order(centers);
        for (unsigned int i = 0; i < order.size(); ++i)
          selection[even_owner(i, order.size(), n_ranks)].push_back(order[i]);
        CellList part;
        send_cells(mesh.communicator, cells, selection, part);
        cells = std::move(part);
      }
    share_description(mesh.communicator, whole);
    set_owned_cells(mesh, std::move(cells), whole.names);
    return whole.repairs;
  }

  CellList
  move_cells(const MPI_Comm comm, const CellList &cells, const std::vector<unsigned int> &targets)
  {
    CellsOfRanks selection;
    for (unsigned int cell = 0; cell < targets.size(); ++cell)
      selection[targets[cell]].push_back(cell);
    CellList moved;
    send_cells(comm, cells, selection, moved);
    return moved;
  }

  CellList
  gather_on_root(const MeshStorage &mesh)
  {
    if (number_of_ranks(mesh.communicator) == 1 && std::is_sorted(mesh.ids.begin(), mesh.ids.end()))
      return static_cast<const CellList &>(mesh);
    const CellList cells =
      move_cells(mesh.communicator, mesh, std::vector<unsigned int>(mesh.n_owned_cells, 0));
    std::vector<unsigned int> order(cells.n_cells());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](const unsigned int a, const unsigned int b) {
      return cells.ids[a] < cells.ids[b];
    });
    return unpack_cells(pack_cells(cells, order));
  }

} // namespace dealvem::internal
