#ifndef dealvem_dofs_entity_dofs_h
#define dealvem_dofs_entity_dofs_h

#include <dealvem/dofs/internal/dof_storage.h>

#include "grid/mesh_topology.h"

namespace dealvem::internal
{
  /// Call `visit(d, entity, reversed)` for all entities of @p cell, in the order of its DoFs.
  template <typename Visitor>
  void
  for_each_entity_of_cell(const DoFStorage &dofs, const unsigned int cell, const Visitor &visit)
  {
    const MeshTopology topology(*dofs.mesh);
    for (unsigned int d = 0; d <= topology.dim(); ++d)
      topology.for_each_entity(cell, d, [&](const unsigned int entity, const bool reversed) {
        visit(d, entity, reversed);
      });
  }

  inline unsigned int
  n_dofs_of_cell(const DoFStorage &dofs, const unsigned int cell)
  {
    unsigned int n = 0;
    for (const DoFStorage::Field &field : dofs.fields)
      n += n_dofs_of_cell(*field.dofs, cell);
    if (dofs.fields.empty())
      for_each_entity_of_cell(
        dofs, cell, [&](const unsigned int d, const unsigned int entity, bool) {
          n += dofs.n_dofs(d, entity);
        });
    return n;
  }

  /// Those of a system, or the one of any other element. Returns the number of DoFs.
  unsigned int
  get_field_ranges(const DoFStorage &dofs, unsigned int cell, std::vector<FieldRange> &ranges);

  void
  get_dofs_of_system(const DoFStorage &dofs, unsigned int cell, std::vector<DoFIndex> &indices);

  inline void
  get_dofs_of_cell(const DoFStorage &dofs, const unsigned int cell, std::vector<DoFIndex> &indices)
  {
    if (!dofs.fields.empty())
      return get_dofs_of_system(dofs, cell, indices);
    indices.resize(n_dofs_of_cell(dofs, cell));
    const DoFLayout layout = dofs.layout;
    auto            next   = indices.begin();
    for_each_entity_of_cell(
      dofs, cell, [&](const unsigned int d, const unsigned int entity, const bool reversed) {
        const DoFIndex     first   = dofs.entities[d].first_dofs[entity];
        const unsigned int n_nodes = dofs.layout.n_own_nodes(d, dofs.degree(d, entity));
        for (unsigned int c = 0; c < layout.n_components(); ++c)
          for (unsigned int k = 0; k < n_nodes; ++k)
            next[layout.dof(k, c)] =
              first + layout.dof(DoFLayout::oriented_node(k, n_nodes, reversed), c);
        next += layout.n_dofs_of_nodes(n_nodes);
      });
  }

  inline void
  append_dofs_of_entity(const DoFStorage      &dofs,
                        const unsigned int     d,
                        const unsigned int     entity,
                        const bool             reversed,
                        std::vector<DoFIndex> &indices)
  {
    const unsigned int n_nodes = dofs.layout.n_own_nodes(d, dofs.degree(d, entity));
    for (unsigned int k = 0; k < n_nodes; ++k)
      for (unsigned int c = 0; c < dofs.layout.n_components(); ++c)
        indices.push_back(dofs.entities[d].first_dofs[entity] +
                          dofs.layout.dof(DoFLayout::oriented_node(k, n_nodes, reversed), c));
  }

  /// The component of each owned DoF, in the native order.
  std::vector<unsigned int>
  components_of_owned_dofs(const DoFStorage &dofs);

  /// The place of an entity's first DoF among this rank's, if it is an owned one of the skeleton.
  inline std::optional<unsigned int>
  place_on_skeleton(const DoFStorage &dofs, const unsigned int d, const unsigned int entity)
  {
    const DoFIndex place = dofs.entities[d].first_dofs[entity] - dofs.own().first;
    if (place < dofs.own().n_on_skeleton && dofs.n_dofs(d, entity) > 0)
      return place;
    return std::nullopt;
  }
} // namespace dealvem::internal

#endif
