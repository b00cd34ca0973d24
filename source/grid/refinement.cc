#include "grid/cell_marks.h"
#include "grid/cell_measures.h"
#include "grid/cell_messages.h"
#include "grid/coarsening.h"
#include "grid/curved_cells.h"
#include "grid/curved_cuts.h"
#include "grid/distribution.h"
#include "grid/face_shapes.h"
#include "grid/refinement.h"
#include "parallel/collective.h"
#include "parallel/parallel_loop.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    void
    flag_large_neighbors(MeshStorage &mesh)
    {
      std::vector<double> areas(mesh.n_cells());
      for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
        areas[cell] = measure_and_centroid(mesh, cell).first;
      for (bool changed = true; on_any_rank(mesh.communicator, changed);)
        {
          update_ghost_entries(mesh, mesh.refine_flags);
          changed = false;
          for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
            for (unsigned int k = mesh.offsets[cell];
                 k < mesh.offsets[cell + 1] && mesh.refine_flags[cell] == 0;
                 ++k)
              if (const unsigned int other = mesh.edges[mesh.corner_edges[k]].other_cell(cell);
                  other != invalid_index && mesh.refine_flags[other] != 0 &&
                  areas[cell] > 3.001 * areas[other])
                {
                  mesh.refine_flags[cell] = 1;
                  changed                 = true;
                }
        }
    }

    /// Share the @p cells out evenly in the order of their ids, each with its one link.
    void
    balance_load(const MPI_Comm comm, CellList &cells, std::vector<MeshChange::Link> &links)
    {
      const auto                n_cells = Utilities::MPI::sum<std::uint64_t>(cells.n_cells(), comm);
      std::vector<unsigned int> targets;
      for (const std::uint64_t id : cells.ids)
        targets.push_back(even_owner(id, n_cells, number_of_ranks(comm)));
      cells = move_cells(comm, cells, targets);

      std::map<unsigned int, std::vector<MeshChange::Link>> messages;
      for (const MeshChange::Link &link : std::exchange(links, {}))
        messages[targets[link.cell]].push_back(link);
      for (const auto &message : send_to_ranks(comm, messages))
        for (const MeshChange::Link &link : message.second)
          links.push_back({static_cast<unsigned int>(links.size()), link.old_rank, link.old_cell});
    }

    void
    read_with_manifolds(const MeshStorage &mesh, const unsigned int cell, CellRecord &record)
    {
      record.read(mesh, cell);
      for (Corner &corner : record.corners)
        if (const auto found = mesh.manifolds.find(corner.shape.manifold_id);
            found != mesh.manifolds.end())
          corner.manifold = found->second.get();
    }

    /// The children of a cell; none if it is to stay.
    using CellCutter = std::function<std::vector<Corners>(unsigned int cell, CellRecord &scratch)>;

    /// The owned cells or their children, each with the points that its neighbors put on its faces,
    /// and each with its link. An only child is the cell itself.
    CellList
    cut_cells(const MeshStorage &mesh, const CellCutter &cut, std::vector<MeshChange::Link> &links)
    {
      // Ghost cells are cut too, only to learn which points they put on this rank's faces.
      std::vector<std::vector<Corners>> children(mesh.n_cells());
      CellList                          new_points;
      CellListBuilder                   point_index(new_points);
      CellRecord                        record;
      collectively(mesh.communicator, [&] {
        parallel_loop(
          mesh.n_cells(), CellRecord(), [&](const unsigned int cell, CellRecord &scratch) {
            children[cell] = cut(cell, scratch);
          });
      });
      for (const std::vector<Corners> &family : children)
        for (const Corners &child : family)
          for (const Corner &corner : child)
            point_index.vertex_index(corner.point, corner.tag);

      // Every new point is the middle of a face, or of a part that halving has made.
      const std::function<void(const Corner &, const Corner &)> add_face = [&](const Corner &a,
                                                                               const Corner &b) {
        Corner       start  = a;
        const Corner middle = halve_face(start, b);
        if (!point_index.has_vertex(middle.point, middle.tag))
          return record.corners.push_back(a);
        add_face(start, middle);
        add_face(middle, b);
      };

      CellList        cells;
      CellListBuilder builder(cells);
      collectively(mesh.communicator, [&] {
        for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
          {
            read_with_manifolds(mesh, cell, record);
            if (children[cell].empty())
              children[cell] = {record.corners};
            const std::size_t n_children = children[cell].size();
            if (n_children > 1)
              record.ancestry->generations.push_back(describe_cut(mesh, cell, n_children));
            for (const Corners &child : std::exchange(children[cell], {}))
              {
                record.corners.clear();
                for (unsigned int v = 0; v < child.size(); ++v)
                  add_face(child[v], child[next_of(v, child.size())]);
                links.push_back({cells.n_cells(), mesh.rank, cell});
                builder.add(record);
                if (n_children > 1)
                  ++record.ancestry->generations.back().child;
              }
          }
      });
      return cells;
    }

    /// Before its first cut, a mesh is the first mesh: coarsening keeps all its vertices.
    void
    start_ancestries(MeshStorage &mesh)
    {
      mesh.ancestries = {mesh.ids, std::vector<std::uint64_t>(mesh.n_cells() + 1), {}};
      for (std::uint64_t &tag : mesh.vertex_tags)
        tag = with_depth(tag, 0);
    }

    /// Lead the links of @p mesh past the mesh in between, which had these @p earlier ones.
    std::vector<MeshChange::Link>
    joined_links(const MeshStorage &mesh, const std::vector<MeshChange::Link> &earlier)
    {
      std::vector<MeshChange::Link> links;
      carry_across_change(
        mesh,
        [&](const unsigned int cell, Bytes &out) {
          const auto [first, last] =
            std::equal_range(earlier.begin(),
                             earlier.end(),
                             MeshChange::Link{cell, 0, 0},
                             [](const auto &a, const auto &b) { return a.cell < b.cell; });
          pack(out, std::vector(first, last));
        },
        [&](const unsigned int cell, Unpacker &in) {
          const std::size_t n_before = links.size();
          in.append_to(links);
          for (std::size_t k = n_before; k < links.size(); ++k)
            links[k].cell = cell;
        });
      return links;
    }
  } // namespace

  void
  settle_flags(MeshStorage &mesh)
  {
    check_shapes(mesh);
    flag_large_neighbors(mesh);
    settle_coarsen_flags(mesh);
  }

  void
  settle_flags(SolidMesh &mesh)
  {
    mesh.coarsen_flags.assign(mesh.n_cells(), 0);
  }

  void
  refine_flagged_cells(MeshStorage &mesh, const RefinementRule rule)
  {
    settle_flags(mesh);
    const MPI_Comm comm = mesh.communicator;
    const bool     coarsens =
      on_any_rank(comm, std::count(mesh.coarsen_flags.begin(), mesh.coarsen_flags.end(), 1) > 0);

    // The work is done on a copy, so that a failure loses nothing.
    MeshStorage                         next    = coarsens ? join_families(mesh) : mesh;
    const std::vector<MeshChange::Link> joining = std::move(next.last_change.links);
    update_ghost_entries(next, next.refine_flags);
    if (next.ancestries.empty())
      start_ancestries(next);

    MeshChange change = {MeshChange::Kind::adaptation};
    CellList   cells  = cut_cells(
      next,
      [&](const unsigned int cell, CellRecord &parent) -> std::vector<Corners> {
        if (next.refine_flags[cell] == 0)
          return {};
        read_with_manifolds(next, cell, parent);
        return cut_cell(parent.corners, rule);
      },
      change.links);
    number_cells(comm, cells);
    if (number_of_ranks(comm) > 1)
      balance_load(comm, cells, change.links);
    if (!on_any_rank(comm, !cells.ancestries.generations.empty()))
      cells.ids = std::exchange(cells.ancestries, {}).roots;
    set_owned_cells(next, std::move(cells), mesh.names, std::move(change));
    unfold_chords(next);

    if (coarsens)
      next.last_change.links = joined_links(next, joining);
    next.record(std::move(next.last_change), mesh.revision);
    carry_user_data(mesh, next);
    mesh = std::move(next);
  }

  // A loop that only raises degrees still calls it.
  void
  refine_flagged_cells(SolidMesh &mesh, const RefinementRule rule)
  {
    const auto first = mesh.refine_flags.begin();
    require(rule == RefinementRule::in_four &&
              !on_any_rank(mesh.communicator, std::count(first, first + mesh.n_owned_cells, 1) > 0),
            "A polyhedron cannot be cut. Refine the dealii::Triangulation that the mesh comes "
            "from, and call PolygonalGridAdaptor::adapt() again.");
    MeshChange change = {MeshChange::Kind::adaptation};
    for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
      change.links.push_back({cell, mesh.rank, cell});
    settle_flags(mesh);
    mesh.record(std::move(change), mesh.revision);
  }

  // In a stack of thin layers, a vertex on one arc lies beyond the chord of the next. So each round
  // may reach one more layer.
  void
  unfold_chords(MeshStorage &mesh)
  {
    for (unsigned int round = 0; round < 1000; ++round)
      {
        std::vector<bool> is_folded(mesh.n_cells());
        for (unsigned int cell = 0; cell < mesh.n_cells() && !mesh.corner_shapes.empty(); ++cell)
          if (mesh.has_shapes(cell))
            if (const CurvedPolygon polygon = curved_polygon_of(mesh, cell); polygon.is_curved())
              is_folded[cell] = !has_sound_chords(polygon) && !find_self_intersection(polygon);
        if (!on_any_rank(mesh.communicator,
                         std::count(is_folded.begin(), is_folded.end(), true) > 0))
          return;

        std::vector<MeshChange::Link> links;
        CellList                      cells = cut_cells(
          mesh,
          [&](const unsigned int cell, CellRecord &record) -> std::vector<Corners> {
            if (!is_folded[cell])
              return {};
            read_with_manifolds(mesh, cell, record);
            return {with_halved_curves(record.corners)};
          },
          links);
        const MeshChange change = mesh.last_change;
        set_owned_cells(mesh, std::move(cells), mesh.names, {MeshChange::Kind::reshaping});
        mesh.record(change, change.before);
      }
  }
} // namespace dealvem::internal
