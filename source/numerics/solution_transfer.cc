#include <dealvem/numerics/solution_transfer.h>

#include "geometry/box_tree.h"
#include "grid/cell_messages.h"
#include "grid/cells/cell_measures.h"
#include "grid/mesh_access.h"
#include "numerics/old_cells.h"
#include "parallel/parallel_loop.h"

namespace dealvem
{
  using namespace internal;

  namespace
  {
    /// The old cells that this rank has been sent, and those of each owned cell.
    struct Sources
    {
      std::deque<Bytes>                       received;
      std::vector<std::vector<const Bytes *>> of_cells;
    };

    void
    follow_links(const MeshCore &mesh, const std::vector<Bytes> &old_cells, Sources &sources)
    {
      carry_across_change(
        mesh,
        [&](const unsigned int old_cell, Bytes &out) { pack(out, old_cells[old_cell]); },
        [&](const unsigned int cell, Unpacker &in) {
          in.append_to(sources.received.emplace_back());
          sources.of_cells[cell].push_back(&sources.received.back());
        });
    }

    /// Each rank names a few boxes around its cells, and gets the old cells that meet them.
    template <int dim>
    void
    search_boxes(const CellComplex<dim>                          &mesh,
                 const std::vector<Bytes>                        &old_cells,
                 const std::vector<typename BoxTreeOf<dim>::Box> &old_boxes,
                 Sources                                         &sources)
    {
      using Box                                  = typename BoxTreeOf<dim>::Box;
      const std::vector<unsigned int> order      = cells_along_curve(mesh);
      const std::size_t               group_size = order.size() / 64 + 1;
      std::vector<Box>                regions;
      for (std::size_t k = 0; k < order.size(); ++k)
        {
          const Box box = cell_bounding_box(mesh, order[k]);
          if (k % group_size == 0)
            regions.push_back(box);
          regions.back() = bounding_corners<dim>(
            {regions.back().first, regions.back().second, box.first, box.second});
        }
      const std::vector<unsigned int> ranks =
        join_all_ranks(mesh.communicator, std::vector(regions.size(), mesh.rank));
      const BoxTreeOf<dim> all_regions(join_all_ranks(mesh.communicator, regions));

      std::map<unsigned int, std::vector<Box>> sent_boxes;
      std::map<unsigned int, Bytes>            sent_cells;
      std::vector<unsigned int>                found;
      for (unsigned int cell = 0; cell < old_cells.size(); ++cell)
        {
          all_regions.query(old_boxes[cell], found);
          for (unsigned int k = 0; k < found.size(); ++k)
            if (const unsigned int rank = ranks[found[k]]; k == 0 || rank != ranks[found[k - 1]])
              {
                sent_boxes[rank].push_back(old_boxes[cell]);
                pack(sent_cells[rank], old_cells[cell]);
              }
        }
      sent_cells = exchange_bytes(mesh.communicator, sent_cells);
      std::vector<Box> boxes;
      for (const auto &[rank, of_rank] : send_to_ranks(mesh.communicator, sent_boxes))
        {
          Unpacker in(sent_cells[rank]);
          for (const Box &box : of_rank)
            {
              boxes.push_back(box);
              in.append_to(sources.received.emplace_back());
            }
        }

      const BoxTreeOf<dim> tree(boxes);
      for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
        {
          tree.query(cell_bounding_box(mesh, cell), found);
          for (const unsigned int k : found)
            sources.of_cells[cell].push_back(&sources.received[k]);
        }
    }
  } // namespace

  template <int dim>
  VEMSolutionTransfer<dim>::VEMSolutionTransfer(const PolygonalDoFHandler<dim> &dof_handler)
    : dof_handler(&dof_handler)
  {}

  template <int dim>
  VEMSolutionTransfer<dim>::VEMSolutionTransfer(const PolygonalDoFHandler<dim> &dof_handler,
                                                const ConstVectorView          &solution)
    : dof_handler(&dof_handler)
  {
    store({solution});
  }

  template <int dim>
  void
  VEMSolutionTransfer<dim>::store(const std::vector<ConstVectorView> &solutions)
  {
    n_vectors = solutions.size();
    std::vector<DistributedVector> vectors(solutions.size());
    for (unsigned int k = 0; k < solutions.size(); ++k)
      {
        DistributedVector copy = ghosted_copy(*dof_handler, solutions[k]);
        vectors[k].swap(copy);
      }
    const CellComplex<dim> &mesh = MeshAccess::storage(dof_handler->get_triangulation());
    elements                     = dof_handler->get_fe_collection();
    mesh_revision                = mesh.revision;
    old_cells.resize(mesh.n_owned_cells);
    old_boxes.resize(mesh.n_owned_cells);
    parallel_loop(mesh.n_owned_cells, 0, [&](const unsigned int c, int) {
      old_cells[c]              = pack_old_cell(dof_handler->cell(c), vectors);
      const auto [lower, upper] = cell_bounding_box(mesh, c);
      old_boxes[c]              = BoxTreeOf<dim>::around(
        lower, upper, (dof_handler->cell(c)->at_boundary() ? 0.15 : 1e-6) * lower.distance(upper));
    });
  }

  template <int dim>
  void
  VEMSolutionTransfer<dim>::restore(const std::vector<VectorView> &solutions) const
  {
    require(n_vectors > 0,
            "The transfer holds no vector. Call prepare_for_coarsening_and_refinement() before the "
            "mesh changes.");
    require(solutions.size() == n_vectors,
            "The transfer holds ",
            counted(n_vectors, "vector"),
            ", but is asked for ",
            solutions.size(),
            '.');
    const FE_VEM<dim> &fe = dof_handler->get_fe();
    require(fe.n_fields() == elements[0].n_fields(),
            "The fields of the element have changed since the solution was stored.");
    for (unsigned int field = 0; field < fe.n_fields(); ++field)
      require(fe.get_field(field).n_components() == elements[0].get_field(field).n_components(),
              "The number of components has changed since the solution was stored.");
    const CellComplex<dim> &mesh = MeshAccess::storage(dof_handler->get_triangulation());
    require(mesh.revision.placement == mesh_revision.placement,
            "The mesh has been moved since the solution was stored. Transfer the solution first, "
            "and call transform() after that.");

    Sources    sources        = {{}, std::vector<std::vector<const Bytes *>>(mesh.n_owned_cells)};
    const bool has_same_cells = mesh.revision.topology == mesh_revision.topology,
               has_links      = mesh.last_change.kind == MeshChange::Kind::adaptation &&
                           mesh.last_change.before.topology == mesh_revision.topology;
    if (has_same_cells)
      for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
        sources.of_cells[cell] = {&old_cells[cell]};
    else if (has_links)
      follow_links(mesh, old_cells, sources);
    else
      search_boxes<dim>(mesh, old_cells, old_boxes, sources);

    for (unsigned int k = 0; k < n_vectors; ++k)
      interpolate_cells(
        *dof_handler,
        [&](const unsigned int cell,
            const unsigned int field,
            LocalSpace<dim>   &target) -> PointEvaluator<dim> {
          thread_local OldCells<dim> of_thread;
          of_thread.reinit(
            sources.of_cells[cell], has_same_cells || has_links, elements, field, k, target);
          return
            [&old  = of_thread,
             first = DoFAccess::storage(*dof_handler).fields[field].layout.system_component(0)](
              const Points<dim>   &points,
              const unsigned int   component,
              std::vector<double> &values) { old.evaluate(points, component - first, values); };
        },
        solutions[k]);
  }

  template class VEMSolutionTransfer<2>;
  template class VEMSolutionTransfer<3>;
} // namespace dealvem
