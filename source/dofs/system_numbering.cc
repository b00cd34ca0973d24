#include "dofs/dof_numbering.h"
#include "dofs/entity_dofs.h"
#include "dofs/system_numbering.h"
#include "parallel/collective.h"
#include "parallel/distributed_vector.h"
#include "parallel/index_sets.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// Number the owned DoFs from zero, and count.
    RankDoFs
    number_owned_fields(DoFStorage &dofs)
    {
      const MeshCore &mesh = *dofs.mesh;
      std::uint64_t   next = 0;
      for (DoFStorage::Field &field : dofs.fields)
        {
          const DoFStorage &own = *field.dofs;
          field.system_indices.resize(own.relevant.n_elements());
          for (unsigned int i = 0; i < own.own().n_on_skeleton; ++i)
            field.system_indices[i] = next++;
          for (unsigned int cell = 0; cell < mesh.n_owned_cells && own.layout.is_discontinuous();
               ++cell)
            for (unsigned int c = 0; c < own.layout.n_components(); ++c)
              field.system_indices[own.entities[mesh.dim].first_dofs[cell] - own.own().first + c] =
                next++;
        }
      const auto n_on_skeleton = static_cast<DoFIndex>(next);
      dofs.inner_starts.clear();
      for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
        {
          dofs.inner_starts.push_back(next);
          for (DoFStorage::Field &field : dofs.fields)
            {
              const DoFStorage &own = *field.dofs;
              for (unsigned int i = own.layout.is_discontinuous() ? own.layout.n_components() : 0;
                   i < own.n_dofs(mesh.dim, cell);
                   ++i)
                field
                  .system_indices[own.entities[mesh.dim].first_dofs[cell] - own.own().first + i] =
                  next++;
            }
        }
      return {
        first_of_rank(mesh.communicator, next), 0, n_on_skeleton, static_cast<DoFIndex>(next)};
    }
  } // namespace

  unsigned int
  get_field_ranges(const DoFStorage &dofs, const unsigned int cell, std::vector<FieldRange> &ranges)
  {
    ranges.clear();
    for (unsigned int k = 0; k < std::max<std::size_t>(dofs.fields.size(), 1); ++k)
      {
        const DoFStorage  &own = dofs.fields.empty() ? dofs : *dofs.fields[k].dofs;
        const unsigned int n_inner =
          own.n_dofs(dofs.mesh->dim, cell) -
          (own.layout.is_discontinuous() ? own.layout.n_components() : 0);
        ranges.push_back({n_dofs_of_cell(own, cell) - n_inner, n_inner});
      }
    return place_fields(ranges);
  }

  void
  get_dofs_of_system(const DoFStorage      &dofs,
                     const unsigned int     cell,
                     std::vector<DoFIndex> &indices)
  {
    thread_local std::vector<FieldRange> ranges;
    thread_local std::vector<DoFIndex>   own;
    indices.resize(get_field_ranges(dofs, cell, ranges));
    for (unsigned int k = 0; k < ranges.size(); ++k)
      {
        const DoFStorage::Field &field = dofs.fields[k];
        get_dofs_of_cell(*field.dofs, cell, own);
        for (unsigned int i = 0; i < own.size(); ++i)
          indices[ranges[k][i]] =
            field.system_indices[field.dofs->partitioner->global_to_local(own[i])];
      }
  }

  std::vector<unsigned int>
  components_of_owned_dofs(const DoFStorage &dofs)
  {
    std::vector<unsigned int> components(dofs.own().n);
    for (unsigned int i = 0; i < components.size() && dofs.fields.empty(); ++i)
      components[i] = dofs.layout.component_of(i);
    for (const DoFStorage::Field &field : dofs.fields)
      for (unsigned int i = 0; i < field.dofs->own().n; ++i)
        components[field.system_indices[i] - dofs.own().first] =
          field.dofs->layout.system_component(field.dofs->layout.component_of(i));
    return components;
  }

  void
  number_system(DoFStorage &dofs)
  {
    const MeshCore &mesh = *dofs.mesh;
    const RankDoFs  own  = number_owned_fields(dofs);
    dofs.ranks           = join_all_ranks(mesh.communicator, std::vector{own});
    dofs.entities        = {};
    std::vector<DoFIndex> ghosts;
    for (DoFStorage::Field &field : dofs.fields)
      {
        DistributedVector indices(field.dofs->partitioner);
        for (unsigned int i = 0; i < indices.locally_owned_size(); ++i)
          indices.local_element(i) = own.first + field.system_indices[i];
        indices.update_ghost_values();
        std::copy_n(indices.begin(), field.system_indices.size(), field.system_indices.begin());
        ghosts.insert(ghosts.end(),
                      field.system_indices.begin() + indices.locally_owned_size(),
                      field.system_indices.end());

        const std::vector<std::uint8_t> &degrees = field.dofs->entities[mesh.dim - 1].degrees;
        std::vector<std::uint8_t>       &highest = dofs.entities[mesh.dim - 1].degrees;
        highest.resize(degrees.size());
        for (std::size_t face = 0; face < degrees.size(); ++face)
          highest[face] = std::max(highest[face], degrees[face]);
      }
    make_index_sets(dofs, ghosts);
    publish_to_fields(dofs);
  }

  void
  publish_to_fields(DoFStorage &dofs)
  {
    for (const DoFStorage::Field &field : dofs.fields)
      {
        std::vector<DoFIndex> indices = field.system_indices;
        for (DoFIndex &index : indices)
          index = dofs.public_index(index);
        field.dofs->renumbering =
          make_renumbering(dofs.owned.size(), std::move(indices), field.dofs->own().n);
        ++field.dofs->revision;
      }
  }
} // namespace dealvem::internal
