#include <deal.II/lac/trilinos_index_access.h>

#include "base/errors.h"
#include "base/instantiation.h"
#include "dofs/dof_numbering.h"
#include "dofs/entity_dofs.h"
#include "dofs/periodic_degrees.h"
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
    find_degrees(DoFStorage &dofs, const unsigned int field, const VEMCollection<dim> &elements)
    {
      const MeshCore &mesh = *dofs.mesh;
      for (unsigned int d = 1; d <= mesh.dim; ++d)
        {
          std::vector<std::uint8_t> &degrees = dofs.fields[field].entities[d].degrees;
          degrees.assign(mesh.n_entities(d), 0);
          for (unsigned int cell = 0; cell < dofs.mesh->n_cells(); ++cell)
            {
              const std::uint8_t degree = elements[dofs.fe_indices[cell]].get_field(field).degree;
              mesh.for_each_entity(cell, d, [&](const unsigned int entity, bool) {
                degrees[entity] = std::max(degrees[entity], degree);
              });
            }
        }
    }

    /// Number the owned part of a @p field's skeleton from @p next on.
    FieldDoFs::OnRank
    number_skeleton(FieldDoFs &field, std::uint64_t &next)
    {
      const MeshCore   &mesh = *field.mesh;
      FieldDoFs::OnRank part = {static_cast<DoFIndex>(next), 0, 0};
      for (unsigned int d = 0; d <= mesh.dim; ++d)
        {
          const std::vector<unsigned int> owners = mesh.owners(d);
          field.entities[d].first_dofs.assign(owners.size(), unknown);
          for (unsigned int entity = 0; entity < owners.size(); ++entity)
            if (owners[entity] == field.mesh->rank)
              {
                field.entities[d].first_dofs[entity] = static_cast<DoFIndex>(next);
                next += field.n_outer_dofs(d, entity);
              }
          part.n_on_skeleton = static_cast<DoFIndex>(next - part.first);
          if (d == 0)
            part.n_on_vertices = part.n_on_skeleton;
        }
      return part;
    }

    void
    number_inner_dofs(DoFStorage &dofs, std::uint64_t &next)
    {
      for (FieldDoFs &field : dofs.fields)
        field.first_inner_dofs.assign(dofs.mesh->n_cells(), unknown);
      for (unsigned int cell = 0; cell < dofs.mesh->n_owned_cells; ++cell)
        for (FieldDoFs &field : dofs.fields)
          {
            field.first_inner_dofs[cell] = static_cast<DoFIndex>(next);
            next += field.n_inner_dofs(cell);
          }
    }

    /// The first index of a rank that owns @p n DoFs. Throws if there are too many.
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
    number_owned_dofs(DoFStorage &dofs)
    {
      std::uint64_t                  next = 0;
      std::vector<FieldDoFs::OnRank> parts;
      parts.reserve(dofs.fields.size());
      for (FieldDoFs &field : dofs.fields)
        parts.push_back(number_skeleton(field, next));
      const auto n_on_skeleton = static_cast<DoFIndex>(next);
      number_inner_dofs(dofs, next);

      const MPI_Comm comm = dofs.mesh->communicator;
      const RankDoFs own  = {first_of_rank(comm, next), n_on_skeleton, static_cast<DoFIndex>(next)};
      const auto     shift = [&](std::vector<DoFIndex> &indices) {
        for (DoFIndex &index : indices)
          index += index != unknown ? own.first : 0;
      };
      dofs.ranks = join_all_ranks(comm, std::vector{own});
      for (unsigned int k = 0; k < parts.size(); ++k)
        {
          parts[k].first += own.first;
          dofs.fields[k].ranks = join_all_ranks(comm, std::vector{parts[k]});
          for (FieldDoFs::Entities &entities : dofs.fields[k].entities)
            shift(entities.first_dofs);
          shift(dofs.fields[k].first_inner_dofs);
        }
    }

    /// An owned cell has all its indices after one round, so its ghost copies have after two.
    void
    fetch_ghost_indices(FieldDoFs &field)
    {
      const auto write = [&](const unsigned int cell, Bytes &out) {
        pack(out, field.first_inner_dofs[cell]);
        for_each_entity_of_cell(
          *field.mesh, cell, [&](const unsigned int d, const unsigned int entity, bool) {
            pack(out, field.entities[d].first_dofs[entity]);
            if (d > 0)
              pack(out, field.entities[d].degrees[entity]);
          });
      };
      const auto read = [&](const unsigned int cell, Unpacker &in) {
        field.first_inner_dofs[cell] = in.get<DoFIndex>();
        for_each_entity_of_cell(
          *field.mesh, cell, [&](const unsigned int d, const unsigned int entity, bool) {
            if (const auto first = in.get<DoFIndex>(); first != unknown)
              field.entities[d].first_dofs[entity] = first;
            if (d > 0)
              field.entities[d].degrees[entity] = in.get<std::uint8_t>();
          });
      };
      for (unsigned int round = 0; round < 2; ++round)
        exchange_to_ghosts(*field.mesh, write, read);
    }

    void
    make_index_sets(DoFStorage &dofs)
    {
      std::vector<DoFIndex> ghosts, indices;
      for (unsigned int cell = dofs.mesh->n_owned_cells; cell < dofs.mesh->n_cells(); ++cell)
        {
          get_dofs_of_cell(dofs, cell, indices);
          ghosts.insert(ghosts.end(), indices.begin(), indices.end());
        }
      dofs.owned = IndexSet(dofs.ranks.back().first + dofs.ranks.back().n);
      dofs.owned.add_range(dofs.own().first, dofs.own().first + dofs.own().n);
      dofs.owned.compress();
      dofs.relevant    = with_indices(dofs.owned, ghosts);
      dofs.partitioner = std::make_shared<Utilities::MPI::Partitioner>(
        dofs.owned, dofs.relevant, dofs.mesh->communicator);
    }

    void
    make_face_store(FieldDoFs &field)
    {
      const MeshCore          &mesh    = *field.mesh;
      std::vector<std::size_t> offsets = {0};
      for (unsigned int face = 0; face < mesh.n_faces(); ++face)
        {
          unsigned int n_nodes = n_conforming_nodes(2, field.degree(2, face));
          for (unsigned int k = mesh.face_offsets[face]; k < mesh.face_offsets[face + 1]; ++k)
            n_nodes += 1 + n_conforming_nodes(1, field.degree(1, mesh.face_edges[k]));
          offsets.push_back(offsets.back() + FaceSpace::n_stored(field.degree(2, face),
                                                                 n_nodes,
                                                                 mesh.has_shape[face]));
        }
      field.face_spaces = std::make_shared<FaceSpaceStore>(std::move(offsets));
    }
  } // namespace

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
    const MeshCore              &mesh    = *dofs.mesh;
    const std::vector<DoFLayout> layouts = field_layouts(elements[0]);
    require(mesh.n_global_cells() > 0,
            "The mesh is empty. Generate or read it before distribute_dofs().");
    dofs.geometry_revision = invalid_index;
    dofs.renumbering.reset();
    dofs.periodic_ties.clear();
    update_ghost_entries(mesh, requested_fe_indices(dofs));
    dofs.fe_indices = dofs.requested_fe_indices;

    dofs.fields.clear();
    for (unsigned int k = 0; k < layouts.size(); ++k)
      {
        dofs.fields.push_back({&mesh, layouts[k]});
        collectively(mesh.communicator, [&] { find_degrees(dofs, k, elements); });
        if (elements.size() > 1)
          match_periodic_degrees(dofs.fields[k]);
      }
    number_owned_dofs(dofs);
    for (FieldDoFs &field : dofs.fields)
      {
        fetch_ghost_indices(field);
        if (dim == 3 && !field.layout.is_discontinuous())
          make_face_store(field);
      }
    make_index_sets(dofs);

    dofs.set_elements(std::move(elements));
    dofs.geometry_revision = mesh.revision.geometry;
    ++dofs.revision;
  }

  DEALVEM_INSTANTIATE(number_dofs);
} // namespace dealvem::internal
