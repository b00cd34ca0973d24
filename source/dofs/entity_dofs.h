#ifndef dealvem_dofs_entity_dofs_h
#define dealvem_dofs_entity_dofs_h

#include <dealvem/dofs/internal/dof_storage.h>

namespace dealvem::internal
{
  /// Call `visit(d, entity, reversed)` for all entities of @p cell, in the order of its DoFs.
  template <typename Visitor>
  void
  for_each_entity_of_cell(const MeshCore &mesh, const unsigned int cell, const Visitor &visit)
  {
    for (unsigned int d = 0; d <= mesh.dim; ++d)
      mesh.for_each_entity(cell, d, [&](const unsigned int entity, const bool reversed) {
        visit(d, entity, reversed);
      });
  }

  /// Those on the skeleton that lie inside an @p entity, for a cell that may run against it.
  void
  append_dofs_of_entity(const FieldDoFs       &field,
                        unsigned int           d,
                        unsigned int           entity,
                        bool                   reversed,
                        std::vector<DoFIndex> &indices);

  /// The native indices of all fields.
  void
  get_dofs_of_cell(const DoFStorage &dofs, unsigned int cell, std::vector<DoFIndex> &indices);

  /// The native indices of one @p field, in the order of its element.
  void
  get_dofs_of_cell(const FieldDoFs &field, unsigned int cell, std::vector<DoFIndex> &indices);

  /// Where each field lies among the DoFs of a @p cell. Returns the number of those.
  unsigned int
  get_field_ranges(const DoFStorage &dofs, unsigned int cell, std::vector<FieldRange> &ranges);

  /// The component of each owned DoF, in the native order.
  std::vector<unsigned int>
  components_of_owned_dofs(const DoFStorage &dofs);

  /// The place of an entity's first DoF in this rank's part of the @p field's skeleton, if it has
  /// one there.
  inline std::optional<unsigned int>
  place_on_skeleton(const FieldDoFs &field, const unsigned int d, const unsigned int entity)
  {
    const DoFIndex place = field.entities[d].first_dofs[entity] - field.own().first;
    if (place < field.own().n_on_skeleton && field.n_outer_dofs(d, entity) > 0)
      return place;
    return std::nullopt;
  }
} // namespace dealvem::internal

#endif
