#include "grid/cell_cuts.h"
#include "grid/cell_messages.h"
#include "grid/distribution.h"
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
      Polygon             polygon;
      for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
        {
          mesh.get_polygon(cell, polygon);
          areas[cell] = signed_area(polygon);
        }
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
  } // namespace

  void
  refine_flagged_cells(MeshStorage &mesh, const RefinementRule rule)
  {
    flag_large_neighbors(mesh);

    // Ghost cells are cut too, only to learn which points they put on this rank's faces.
    std::vector<std::vector<Corners>> children(mesh.n_cells());
    CellList                          new_points;
    CellListBuilder                   point_index(new_points);
    CellRecord                        record;
    collectively(mesh.communicator, [&] {
      parallel_loop(mesh.n_cells(), CellRecord(), [&](const unsigned int cell, CellRecord &parent) {
        if (mesh.refine_flags[cell] == 0)
          return;
        parent.read(mesh, cell);
        children[cell] = rule == RefinementRule::in_four ? cut_in_four(parent.corners) :
                                                           halve_diameter(parent.corners);
      });
    });
    for (const std::vector<Corners> &family : children)
      for (const Corners &child : family)
        for (const Corner &corner : child)
          point_index.vertex_index(corner.point, corner.tag);

    // Every new point is the midpoint of a face, or of half a face.
    const std::function<void(const Corner &, const Corner &)> add_face = [&](const Corner &a,
                                                                             const Corner &b) {
      const Corner middle = middle_of(a, b);
      if (!point_index.has_vertex(middle.point, middle.tag))
        return record.corners.push_back(a);
      add_face(a, middle);
      add_face(middle, b);
    };

    CellList        cells;
    CellListBuilder builder(cells);
    MeshChange      change = {MeshChange::Kind::adaptation};
    for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
      {
        record.read(mesh, cell);

        if (children[cell].empty())
          children[cell] = {record.corners};
        for (const Corners &child : std::exchange(children[cell], {}))
          {
            record.corners.clear();
            for (unsigned int v = 0; v < child.size(); ++v)
              add_face(child[v], child[next_of(v, child.size())]);
            change.links.push_back({cells.n_cells(), mesh.rank, cell});
            builder.add(record);
          }
      }

    number_cells(mesh.communicator, cells);
    if (number_of_ranks(mesh.communicator) > 1)
      balance_load(mesh.communicator, cells, change.links);
    set_owned_cells(mesh, std::move(cells), mesh.names, std::move(change));
  }
} // namespace dealvem::internal
