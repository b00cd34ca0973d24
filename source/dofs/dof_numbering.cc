#include <deal.II/lac/trilinos_index_access.h>

#include "base/errors.h"
#include "dofs/dof_numbering.h"
#include "dofs/entity_dofs.h"
#include "dofs/periodic_degrees.h"
#include "dofs/system_numbering.h"
#include "fe/face_space.h"
#include "grid/cell_messages.h"
#include "parallel/collective.h"
#include "parallel/index_sets.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    constexpr DoFIndex unknown = numbers::invalid_dof_index;

    /// Right for the entities of owned cells.
    template <int dim>
    void
    find_degrees(DoFStorage &dofs, const VEMCollection<dim> &elements)
    {
      const MeshTopology topology(*dofs.mesh);
      for (unsigned int d = 1; d <= topology.dim(); ++d)
        {
          std::vector<std::uint8_t> &degrees = dofs.entities[d].degrees;
          degrees.assign(topology.n_entities(d), 0);
          for (unsigned int cell = 0; cell < dofs.mesh->n_cells(); ++cell)
            {
              const std::uint8_t degree = elements[dofs.fe_indices[cell]].degree;
              topology.for_each_entity(cell, d, [&](const unsigned int entity, bool) {
                degrees[entity] = std::max(degrees[entity], degree);
              });
            }
        }
    }

    /// Number the DoFs of owned entities from zero, and count.
    RankDoFs
    number_owned_entities(DoFStorage &dofs)
    {
      const MeshCore    &mesh = *dofs.mesh;
      const MeshTopology topology(mesh);
      std::uint64_t      next   = 0;
      RankDoFs           counts = {};
      for (unsigned int d = 0; d <= topology.dim(); ++d)
        {
          const std::vector<unsigned int> owners = topology.owners(d);
          dofs.entities[d].first_dofs.assign(owners.size(), unknown);
          for (unsigned int entity = 0; entity < owners.size(); ++entity)
            if (owners[entity] == mesh.rank)
              {
                dofs.entities[d].first_dofs[entity] = static_cast<DoFIndex>(next);
                next += dofs.n_dofs(d, entity);
              }
          counts.n = static_cast<DoFIndex>(next);
          if (d == 0)
            counts.n_on_vertices = counts.n;
          if (!dofs.layout.is_condensable(d))
            counts.n_on_skeleton = counts.n;
        }

      counts.first = first_of_rank(mesh.communicator, next);
      return counts;
    }

    /// An owned cell has all its indices after one round, so its ghost copies have after two.
    void
    fetch_ghost_indices(DoFStorage &dofs)
    {
      const auto write = [&](const unsigned int cell, Bytes &out) {
        for_each_entity_of_cell(
          dofs, cell, [&](const unsigned int d, const unsigned int entity, bool) {
            pack(out, dofs.entities[d].first_dofs[entity]);
            if (d > 0)
              pack(out, dofs.entities[d].degrees[entity]);
          });
      };
      const auto read = [&](const unsigned int cell, Unpacker &in) {
        for_each_entity_of_cell(
          dofs, cell, [&](const unsigned int d, const unsigned int entity, bool) {
            if (const auto first = in.get<DoFIndex>(); first != unknown)
              dofs.entities[d].first_dofs[entity] = first;
            if (d > 0)
              dofs.entities[d].degrees[entity] = in.get<std::uint8_t>();
          });
      };
      for (unsigned int round = 0; round < 2; ++round)
        exchange_to_ghosts(*dofs.mesh, write, read);
    }

    std::vector<DoFIndex>
    dofs_of_ghost_cells(const DoFStorage &dofs)
    {
      const MeshCore       &mesh = *dofs.mesh;
      std::vector<DoFIndex> ghosts;
      for (unsigned int cell = mesh.n_owned_cells; cell < mesh.n_cells(); ++cell)
        for_each_entity_of_cell(
          dofs, cell, [&](const unsigned int d, const unsigned int entity, bool) {
            for (unsigned int i = 0; i < dofs.n_dofs(d, entity); ++i)
              ghosts.push_back(dofs.entities[d].first_dofs[entity] + i);
          });
      return ghosts;
    }

    void
    make_face_store(DoFStorage &dofs)
    {
      const auto              &mesh    = static_cast<const SolidMesh &>(*dofs.mesh);
      std::vector<std::size_t> offsets = {0};
      for (unsigned int face = 0; face < mesh.n_faces(); ++face)
        {
          unsigned int n_nodes = DoFLayout::n_nodes(2, dofs.degree(2, face));
          for (unsigned int k = mesh.face_offsets[face]; k < mesh.face_offsets[face + 1]; ++k)
            n_nodes += 1 + DoFLayout::n_nodes(1, dofs.degree(1, mesh.face_edges[k]));
          offsets.push_back(offsets.back() + FaceSpace::n_stored(dofs.degree(2, face), n_nodes));
        }
      dofs.face_spaces = std::make_shared<FaceSpaceStore>(std::move(offsets));
    }
  } // namespace

  DoFIndex
  first_of_rank(const MPI_Comm comm, const std::uint64_t n)
  {
    const std::uint64_t total = Utilities::MPI::sum(n, comm),
                        limit = std::numeric_limits<TrilinosWrappers::types::int_type>::max();
    require(total <= limit,
            "The problem has ",
            total,
            " DoFs, but with 32-bit indices the limit is ",
            limit,
            ". Use a deal.II built with DEAL_II_WITH_64BIT_INDICES=ON.");
    require_on_all_ranks(comm,
                         n <= std::numeric_limits<int>::max(),
                         "One rank has ",
                         n,
                         " DoFs, but its local 32-bit indices end at ",
                         std::numeric_limits<int>::max(),
                         ". Use more ranks.");
    return sum_below(comm, n);
  }

  void
  make_index_sets(DoFStorage &dofs, const std::vector<DoFIndex> &ghosts)
  {
    const RankDoFs &own = dofs.own();
    dofs.owned          = IndexSet(dofs.ranks.back().first + dofs.ranks.back().n);
    dofs.owned.add_range(own.first, own.first + own.n);
    dofs.owned.compress();
    dofs.relevant    = with_indices(dofs.owned, ghosts);
    dofs.partitioner = std::make_shared<Utilities::MPI::Partitioner>(
      dofs.owned, dofs.relevant, dofs.mesh->communicator);
  }

  std::shared_ptr<Renumbering>
  make_renumbering(const DoFIndex n_dofs, std::vector<DoFIndex> indices, const unsigned int n_owned)
  {
    auto result      = std::make_shared<Renumbering>();
    result->owned    = with_indices(IndexSet(n_dofs), {indices.begin(), indices.begin() + n_owned});
    result->relevant = with_indices(result->owned, {indices.begin() + n_owned, indices.end()});
    result->places.resize(n_owned);
    std::vector<unsigned int> order(n_owned);
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](const unsigned int a, const unsigned int b) {
      return indices[a] < indices[b];
    });
    for (unsigned int place = 0; place < n_owned; ++place)
      result->places[order[place]] = place;
    result->indices = std::move(indices);
    return result;
  }

  void
  start_numbering(DoFStorage &dofs, const DoFLayout &layout)
  {
    require(dofs.mesh->n_global_cells() > 0,
            "The mesh is empty. Generate or read it before distribute_dofs().");
    dofs.geometry_revision = invalid_index;
    dofs.layout            = layout;
    dofs.renumbering.reset();
    dofs.fields.clear();
    dofs.periodic_ties.clear();
    update_ghost_entries(*dofs.mesh, requested_fe_indices(dofs));
    dofs.fe_indices = dofs.requested_fe_indices;
  }

  void
  DoFStorage::refuse() const
  {
    require(revision > 0 && geometry_revision != cleared,
            "The DoF handler has no DoFs. Call distribute_dofs() first.");
    require(geometry_revision != invalid_index,
            "The last distribute_dofs() has failed. Call it again.");
    fail("The mesh has changed since its DoFs were distributed. Call distribute_dofs() again.");
  }

  template <int dim>
  void
  DoFStorageOf<dim>::set_elements(VEMCollection<dim> new_elements)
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
    const unsigned int topology = dofs.mesh->revision.topology;
    if (std::exchange(dofs.requested_for_topology, topology) != topology)
      dofs.requested_fe_indices.clear();
    // Walls and periodic boundaries change the ghost cells.
    dofs.requested_fe_indices.resize(dofs.mesh->n_cells());
    return dofs.requested_fe_indices;
  }

  template <int dim>
  void
  number_dofs(DoFStorageOf<dim> &dofs, VEMCollection<dim> elements)
  {
    const MeshCore &mesh = *dofs.mesh;
    if (!dofs.fields.empty())
      number_system(dofs);
    else
      {
        collectively(mesh.communicator, [&] { find_degrees(dofs, elements); });

        if (elements.size() > 1)
          match_periodic_degrees<dim>(dofs);
        const RankDoFs own = number_owned_entities(dofs);
        for (DoFStorage::Entities &entities : dofs.entities)
          for (DoFIndex &index : entities.first_dofs)
            if (index != unknown)
              index += own.first;
        dofs.ranks = join_all_ranks(mesh.communicator, std::vector{own});
        fetch_ghost_indices(dofs);
        make_index_sets(dofs, dofs_of_ghost_cells(dofs));
        if (dim == 3 && !dofs.layout.is_discontinuous())
          make_face_store(dofs);
      }

    dofs.set_elements(std::move(elements));
    dofs.geometry_revision = mesh.revision.geometry;
    ++dofs.revision;
  }

  template void
  number_dofs(DoFStorageOf<2> &, VEMCollection<2>);
  template void
  number_dofs(DoFStorageOf<3> &, VEMCollection<3>);
} // namespace dealvem::internal
