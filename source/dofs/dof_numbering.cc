#include <deal.II/lac/trilinos_index_access.h>

#include "base/errors.h"
#include "dofs/dof_numbering.h"
#include "grid/distribution.h"
#include "parallel/index_sets.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    constexpr DoFIndex unknown = numbers::invalid_dof_index;

    unsigned int
    n_moments_of(const DoFStorage &dofs, const VEMCollection<2> &elements, const unsigned int cell)
    {
      const unsigned int degree = elements[dofs.fe_indices[cell]].degree;
      return degree * (degree - 1) / 2 * dofs.n_components;
    }

    /// Number the owned objects from zero, and count.
    RankDoFs
    number_owned_objects(DoFStorage &dofs, const VEMCollection<2> &elements)
    {
      const MeshStorage &mesh = *dofs.mesh;
      dofs.vertex_dofs.assign(mesh.vertices.size(), unknown);
      dofs.edge_dofs.assign(mesh.edges.size(), unknown);
      dofs.cell_dofs.assign(mesh.n_cells(), unknown);
      std::uint64_t next = 0;
      const auto    take = [&](const std::uint64_t n) {
        return static_cast<DoFIndex>(std::exchange(next, next + n));
      };

      RankDoFs                        counts = {};
      const std::vector<unsigned int> owners = vertex_owners(mesh);
      for (unsigned int v = 0; v < owners.size(); ++v)
        if (owners[v] == mesh.rank)
          dofs.vertex_dofs[v] = take(dofs.n_components);
      counts.n_on_vertices = take(0);
      for (unsigned int edge = 0; edge < mesh.edges.size(); ++edge)
        if (edge_owner(mesh, edge) == mesh.rank)
          dofs.edge_dofs[edge] =
            take(std::uint64_t(dofs.edge_degrees[edge] - 1) * dofs.n_components);
      counts.n_on_skeleton = take(0);
      for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
        dofs.cell_dofs[cell] = take(n_moments_of(dofs, elements, cell));
      counts.n = take(0);

      const std::uint64_t total = Utilities::MPI::sum(next, mesh.communicator),
                          limit = std::numeric_limits<TrilinosWrappers::types::int_type>::max();
      require(total <= limit,
              "The problem has ",
              total,
              " DoFs, but with 32-bit indices the limit is ",
              limit,
              ". Use a deal.II built with DEAL_II_WITH_64BIT_INDICES=ON.");
      require_on_all_ranks(mesh.communicator,
                           next <= std::numeric_limits<int>::max(),
                           "One rank has ",
                           next,
                           " DoFs, but its local 32-bit indices end at ",
                           std::numeric_limits<int>::max(),
                           ". Use more ranks.");
      counts.first = sum_below(mesh.communicator, next);
      return counts;
    }

    /// An owned cell has all its indices after one round, so its ghost copies have after two.
    void
    fetch_ghost_indices(DoFStorage &dofs)
    {
      const MeshStorage &mesh      = *dofs.mesh;
      const auto         as_number = [](const DoFIndex index) {
        return index == unknown ? -1. : static_cast<double>(index);
      };
      const auto learn = [](DoFIndex &index, const double number) {
        index = number >= 0 ? static_cast<DoFIndex>(number) : index;
      };
      for (unsigned int round = 0; round < 2; ++round)
        exchange_to_ghosts(
          mesh,
          [&](const unsigned int cell, std::vector<double> &data) {
            data.push_back(as_number(dofs.cell_dofs[cell]));
            for (unsigned int k = mesh.offsets[cell]; k < mesh.offsets[cell + 1]; ++k)
              data.insert(data.end(),
                          {as_number(dofs.vertex_dofs[mesh.corner_vertices[k]]),
                           as_number(dofs.edge_dofs[mesh.corner_edges[k]]),
                           1. * dofs.edge_degrees[mesh.corner_edges[k]]});
          },
          [&](const unsigned int cell, const double *data) {
            learn(dofs.cell_dofs[cell], *data++);
            for (unsigned int k = mesh.offsets[cell]; k < mesh.offsets[cell + 1]; ++k, data += 3)
              {
                learn(dofs.vertex_dofs[mesh.corner_vertices[k]], data[0]);
                learn(dofs.edge_dofs[mesh.corner_edges[k]], data[1]);
                dofs.edge_degrees[mesh.corner_edges[k]] = static_cast<std::uint8_t>(data[2]);
              }
          });
    }

    void
    make_index_sets(DoFStorage &dofs, const VEMCollection<2> &elements)
    {
      const MeshStorage &mesh = *dofs.mesh;
      const RankDoFs    &own  = dofs.ranks[mesh.rank];
      dofs.owned              = IndexSet(dofs.ranks.back().first + dofs.ranks.back().n);
      dofs.owned.add_range(own.first, own.first + own.n);
      dofs.owned.compress();

      std::vector<DoFIndex> ghosts;
      const auto            add = [&](const DoFIndex first, const unsigned int n) {
        for (unsigned int i = 0; i < n; ++i)
          ghosts.push_back(first + i);
      };
      for (unsigned int cell = mesh.n_owned_cells; cell < mesh.n_cells(); ++cell)
        {
          add(dofs.cell_dofs[cell], n_moments_of(dofs, elements, cell));
          for (unsigned int k = mesh.offsets[cell]; k < mesh.offsets[cell + 1]; ++k)
            {
              add(dofs.vertex_dofs[mesh.corner_vertices[k]], dofs.n_components);
              add(dofs.edge_dofs[mesh.corner_edges[k]],
                  (dofs.edge_degrees[mesh.corner_edges[k]] - 1) * dofs.n_components);
            }
        }
      dofs.relevant = with_indices(dofs.owned, ghosts);
      dofs.partitioner =
        std::make_shared<Utilities::MPI::Partitioner>(dofs.owned, dofs.relevant, mesh.communicator);
    }
  } // namespace

  void
  DoFStorage::refuse() const
  {
    require(elements.has_value(), "The DoF handler has no DoFs. Call distribute_dofs() first.");
    require(mesh_revision != invalid_index,
            "The last distribute_dofs() has failed. Call it again.");
    fail("The mesh has changed since its DoFs were distributed. Call distribute_dofs() again.");
  }

  void
  DoFStorage::set_elements(VEMCollection<2> new_elements)
  {
    for (auto &element : new_elements.elements)
      {
        const auto known = std::find_if(known_elements.begin(),
                                        known_elements.end(),
                                        [&](const auto &other) { return *other == *element; });
        if (known != known_elements.end())
          element = *known;
        else
          known_elements.push_back(element);
      }
    elements = std::move(new_elements);
    // Users' stabilisations may be many and hold much, so those that are out of use go.
    known_elements.erase(std::remove_if(known_elements.begin(),
                                        known_elements.end(),
                                        [](const auto &element) {
                                          return element->get_options().user_stabilization &&
                                                 element.use_count() == 1;
                                        }),
                         known_elements.end());
  }

  std::vector<unsigned int> &
  requested_fe_indices(DoFStorage &dofs)
  {
    if (std::exchange(dofs.requested_for_revision, dofs.mesh->cells_revision) !=
        dofs.mesh->cells_revision)
      dofs.requested_fe_indices.assign(dofs.mesh->n_cells(), 0);
    return dofs.requested_fe_indices;
  }

  void
  number_dofs(DoFStorage &dofs, VEMCollection<2> elements)
  {
    const MeshStorage &mesh = *dofs.mesh;
    require(mesh.n_global_cells > 0,
            "The mesh is empty. Generate or read it before distribute_dofs().");
    dofs.mesh_revision = invalid_index;
    dofs.n_components  = elements[0].n_components();
    update_ghost_entries(mesh, requested_fe_indices(dofs));
    dofs.fe_indices = dofs.requested_fe_indices;

    dofs.edge_degrees.assign(mesh.edges.size(), 0);
    collectively(mesh.communicator, [&] {
      for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
        for (unsigned int k = mesh.offsets[cell], degree = elements[dofs.fe_indices[cell]].degree;
             k < mesh.offsets[cell + 1];
             ++k)
          dofs.edge_degrees[mesh.corner_edges[k]] =
            std::max<std::uint8_t>(dofs.edge_degrees[mesh.corner_edges[k]], degree);
    });

    const RankDoFs own = number_owned_objects(dofs, elements);
    for (auto *indices : {&dofs.vertex_dofs, &dofs.edge_dofs, &dofs.cell_dofs})
      for (DoFIndex &index : *indices)
        index += index != unknown ? own.first : 0;
    dofs.ranks = join_all_ranks(mesh.communicator, std::vector{own});
    fetch_ghost_indices(dofs);
    make_index_sets(dofs, elements);

    dofs.set_elements(std::move(elements));
    dofs.mesh_revision = mesh.revision;
    ++dofs.revision;
  }
} // namespace dealvem::internal
