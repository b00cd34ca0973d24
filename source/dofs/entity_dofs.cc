#include "dofs/entity_dofs.h"

namespace dealvem::internal
{
  namespace
  {
    void
    append_outer_dofs(const FieldDoFs       &field,
                      const unsigned int     cell,
                      std::vector<DoFIndex> &indices)
    {
      for_each_entity_of_cell(
        *field.mesh,
        cell,
        [&](const unsigned int d, const unsigned int entity, const bool reversed) {
          append_dofs_of_entity(field, d, entity, reversed, indices);
        });
    }

    void
    append_inner_dofs(const FieldDoFs       &field,
                      const unsigned int     cell,
                      std::vector<DoFIndex> &indices)
    {
      for (unsigned int i = 0, n = field.n_inner_dofs(cell); i < n; ++i)
        indices.push_back(field.first_inner_dofs[cell] + i);
    }
  } // namespace

  void
  append_dofs_of_entity(const FieldDoFs       &field,
                        const unsigned int     d,
                        const unsigned int     entity,
                        const bool             reversed,
                        std::vector<DoFIndex> &indices)
  {
    const unsigned int n_nodes      = field.layout.n_outer_nodes(d, field.degree(d, entity)),
                       n_components = field.layout.n_components();
    for (unsigned int k = 0; k < n_nodes; ++k)
      {
        const DoFIndex first = field.entities[d].first_dofs[entity] +
                               field.layout.dof(DoFLayout::oriented_node(k, n_nodes, reversed), 0);
        for (unsigned int c = 0; c < n_components; ++c)
          indices.push_back(first + c);
      }
  }

  void
  get_dofs_of_cell(const DoFStorage &dofs, const unsigned int cell, std::vector<DoFIndex> &indices)
  {
    indices.clear();
    for (const FieldDoFs &field : dofs.fields)
      append_outer_dofs(field, cell, indices);
    for (const FieldDoFs &field : dofs.fields)
      append_inner_dofs(field, cell, indices);
  }

  void
  get_dofs_of_cell(const FieldDoFs &field, const unsigned int cell, std::vector<DoFIndex> &indices)
  {
    indices.clear();
    append_outer_dofs(field, cell, indices);
    append_inner_dofs(field, cell, indices);
  }

  unsigned int
  get_field_ranges(const DoFStorage &dofs, const unsigned int cell, std::vector<FieldRange> &ranges)
  {
    ranges.clear();
    for (const FieldDoFs &field : dofs.fields)
      {
        unsigned int n_outer = 0;
        for_each_entity_of_cell(
          *dofs.mesh, cell, [&](const unsigned int d, const unsigned int entity, bool) {
            n_outer += field.n_outer_dofs(d, entity);
          });
        ranges.push_back({n_outer, field.n_inner_dofs(cell)});
      }
    return place_fields(ranges);
  }

  std::vector<unsigned int>
  components_of_owned_dofs(const DoFStorage &dofs)
  {
    std::vector<unsigned int> components;
    components.reserve(dofs.own().n);
    const auto append = [&](const DoFLayout &layout, const unsigned int n) {
      for (unsigned int i = 0; i < n; ++i)
        components.push_back(layout.system_component(layout.component_of(i)));
    };
    for (const FieldDoFs &field : dofs.fields)
      append(field.layout, field.own().n_on_skeleton);
    for (unsigned int cell = 0; cell < dofs.mesh->n_owned_cells; ++cell)
      for (const FieldDoFs &field : dofs.fields)
        append(field.layout, field.n_inner_dofs(cell));
    return components;
  }
} // namespace dealvem::internal
