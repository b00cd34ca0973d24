#include "base/instantiation.h"
#include "grid/adapt/coarsening.h"
#include "grid/adapt/curved_cuts.h"
#include "grid/adapt/polyhedra/solid_sizes.h"
#include "grid/adapt/polyhedra/solid_sweep.h"
#include "grid/adapt/polyhedra/whole_faces.h"
#include "grid/adapt/refinement.h"
#include "grid/cell_marks.h"
#include "grid/cell_messages.h"
#include "grid/cells/cell_measures.h"
#include "grid/cells/curved_cells.h"
#include "grid/distribution.h"
#include "grid/face_shapes.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// For each side of an owned cell: whether a refine flag of the neighbor there spreads to it.
    std::vector<bool>
    find_sides_that_spread_flags(const CellComplex<2> &mesh)
    {
      std::vector<double> areas(mesh.n_cells());
      for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
        areas[cell] = measure_and_centroid(mesh, cell).first;
      std::vector<bool> spreads;
      for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
        for (const unsigned int side : mesh.sides_of(cell))
          {
            const unsigned int other = mesh.neighbor(cell, side);
            spreads.push_back(other != invalid_index && areas[cell] > 3.001 * areas[other]);
          }
      return spreads;
    }

    /// A thin cell would lock if only its top were split.
    std::vector<bool>
    find_sides_that_spread_flags(const CellComplex<3> &mesh)
    {
      std::vector<double> diameters(mesh.n_cells());
      for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
        diameters[cell] = cell_diameter(mesh, cell);
      std::vector<bool> spreads;
      for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
        {
          const double thickness = thickness_of(mesh, cell);
          for (const unsigned int side : mesh.sides_of(cell))
            {
              const unsigned int other = mesh.neighbor(cell, side);
              spreads.push_back(
                other != invalid_index &&
                (diameters[cell] > 1.95 * diameters[other] || is_wide_side(mesh, side, thickness)));
            }
        }
      return spreads;
    }

    template <int dim>
    void
    spread_refine_flags(CellComplex<dim> &mesh)
    {
      const std::vector<bool> spreads = find_sides_that_spread_flags(mesh);
      for (bool changed = true; on_any_rank(mesh.communicator, changed);)
        {
          update_ghost_entries(mesh, mesh.refine_flags);
          changed = false;
          for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
            for (unsigned int k = mesh.offsets[cell];
                 k < mesh.offsets[cell + 1] && mesh.refine_flags[cell] == 0;
                 ++k)
              if (spreads[k] && mesh.refine_flags[mesh.neighbor(cell, k)] != 0)
                {
                  mesh.refine_flags[cell] = 1;
                  changed                 = true;
                }
        }
    }

    /// Share the @p cells out evenly in the order of their ids, each with its one link.
    template <int dim>
    void
    balance_load(const MPI_Comm comm, CellComplex<dim> &cells, std::vector<MeshChange::Link> &links)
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

    /// The owned cells, with their children in place of the flagged ones, and the link of each.
    template <int dim>
    CellComplex<dim>
    split_flagged_cells(const CellComplex<dim>               &mesh,
                        [[maybe_unused]] const RefinementRule rule,
                        std::vector<MeshChange::Link>        &links)
    {
      const auto label = [&](const unsigned int cell, std::vector<CellRecord<dim>> &children) {
        for (std::size_t k = 0; k < children.size(); ++k)
          links.push_back({static_cast<unsigned int>(links.size()), mesh.rank, cell});
        if (children.size() == 1)
          return;
        for (Generation cut = describe_cut(mesh, cell, children.size());
             cut.child < children.size();
             ++cut.child)
          children[cut.child].ancestry->generations.push_back(cut);
      };
      if constexpr (dim == 3)
        return split_flagged_solids(mesh, label);
      else
        return split_cells(
          mesh,
          [&](const CellRecord<2> &parent, const unsigned int cell) {
            return mesh.refine_flags[cell] != 0 ? cut_cell(parent.corners, rule) :
                                                  std::vector<Corners>();
          },
          label);
    }

    /// Before its first cut, a mesh is the first mesh: coarsening keeps all its vertices and faces.
    template <int dim>
    void
    start_ancestries(CellComplex<dim> &mesh)
    {
      mesh.ancestries = {mesh.ids, std::vector<std::uint64_t>(mesh.n_cells() + 1), {}};
      for (std::uint64_t &tag : mesh.vertex_tags)
        tag = with_depth(tag, 0);
      if constexpr (dim == 3)
        label_faces(mesh);
    }

    /// The @p cells are the first mesh again.
    void
    end_ancestries(CellTopology &cells)
    {
      cells.ids = std::exchange(cells.ancestries, {}).roots;
      for (auto [face, shape] : std::map(cells.face_shapes))
        {
          shape.label &= wall_label;
          cells.set_shape(face, shape);
        }
    }

    /// Lead the links of @p mesh past the mesh in between, which had these @p earlier ones.
    std::vector<MeshChange::Link>
    joined_links(const MeshCore &mesh, const std::vector<MeshChange::Link> &earlier)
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

  template <int dim>
  void
  settle_flags(CellComplex<dim> &mesh)
  {
    check_shapes(mesh);
    spread_refine_flags(mesh);
    settle_coarsen_flags(mesh);
  }

  template <int dim>
  void
  refine_flagged_cells(CellComplex<dim> &mesh, const RefinementRule rule)
  {
    settle_flags(mesh);
    const MPI_Comm comm = mesh.communicator;
    const bool     coarsens =
      on_any_rank(comm, std::count(mesh.coarsen_flags.begin(), mesh.coarsen_flags.end(), 1) > 0);

    // The work is done on a copy, so that a failure loses nothing.
    CellComplex<dim>                    next    = coarsens ? join_families(mesh) : mesh;
    const std::vector<MeshChange::Link> joining = std::move(next.last_change.links);
    update_ghost_entries(next, next.refine_flags);
    if (!on_any_rank(comm, !next.ancestries.empty()))
      start_ancestries(next);

    MeshChange       change = {MeshChange::Kind::adaptation};
    CellComplex<dim> cells  = split_flagged_cells(next, rule, change.links);
    number_cells(comm, cells);
    if (number_of_ranks(comm) > 1)
      balance_load(comm, cells, change.links);
    if (!on_any_rank(comm, !cells.ancestries.generations.empty()))
      end_ancestries(cells);
    set_owned_cells(next, std::move(cells), mesh.names, std::move(change));
    if constexpr (dim == 2)
      unfold_chords(next);

    if (coarsens)
      next.last_change.links = joined_links(next, joining);
    next.record(std::move(next.last_change), mesh.revision);
    carry_user_data(mesh, next);
    mesh = std::move(next);
  }

  // In a stack of thin layers, a vertex on one arc lies beyond the chord of the next. So each round
  // may reach one more layer.
  void
  unfold_chords(CellComplex<2> &mesh)
  {
    for (unsigned int round = 0; round < 1000; ++round)
      {
        std::vector<bool> is_folded(mesh.n_cells());
        for (unsigned int cell = 0; cell < mesh.n_cells() && !mesh.face_shapes.empty(); ++cell)
          if (mesh.has_shapes(cell))
            if (const CurvedPolygon polygon = curved_polygon_of(mesh, cell); polygon.is_curved())
              is_folded[cell] = !has_sound_chords(polygon) && !find_self_intersection(polygon);
        if (!on_any_rank(mesh.communicator,
                         std::count(is_folded.begin(), is_folded.end(), true) > 0))
          return;

        CellComplex<2> cells =
          split_cells(mesh, [&](const CellRecord<2> &record, const unsigned int cell) {
            return is_folded[cell] ? std::vector<Corners>{with_halved_curves(record.corners)} :
                                     std::vector<Corners>();
          });
        const MeshChange change = mesh.last_change;
        set_owned_cells(mesh, std::move(cells), mesh.names, {MeshChange::Kind::reshaping});
        mesh.record(change, change.before);
      }
  }

  DEALVEM_INSTANTIATE(settle_flags);
  DEALVEM_INSTANTIATE(refine_flagged_cells);
} // namespace dealvem::internal
