#include "dofs/entity_dofs.h"
#include "grid/cells/cell_tables.h"
#include "multigrid/near_null_space.h"

namespace dealvem::internal
{
  std::vector<double>
  rigid_body_modes(const FieldDoFs &field)
  {
    const unsigned int  dim    = field.mesh->dim;
    const std::size_t   n_rows = field.own().n_on_vertices;
    std::vector<double> modes(n_rigid_body_modes(dim) * n_rows);
    for (unsigned int v = 0; v < field.mesh->n_entities(0); ++v)
      if (const std::optional<unsigned int> first = place_on_skeleton(field, 0, v))
        {
          const auto entry = [&](const unsigned int mode, const unsigned int d) -> double & {
            return modes[mode * n_rows + *first + field.layout.dof(0, d)];
          };
          for (unsigned int d = 0, rotation = dim; d < dim; ++d)
            {
              entry(d, d) = 1;
              for (unsigned int e = 0; e < d; ++e, ++rotation)
                {
                  entry(rotation, e) = -vertex_in_3d(*field.mesh, v)[d];
                  entry(rotation, d) = vertex_in_3d(*field.mesh, v)[e];
                }
            }
        }
    return modes;
  }

  Modes
  constant_modes(const FieldDoFs &field)
  {
    const unsigned int n = field.layout.n_components();
    Modes modes          = {n, n, std::vector<double>(std::size_t(n) * field.own().n_on_vertices)};
    for (std::size_t i = 0; i < field.own().n_on_vertices; ++i)
      modes.entries[i * n + field.layout.component_of(i)] = 1;
    return modes;
  }

  Modes
  rigid_modes(const FieldDoFs &field)
  {
    const std::vector<double> columns = rigid_body_modes(field);
    Modes modes = {field.mesh->dim, n_rigid_body_modes(field.mesh->dim), columns};
    for (std::size_t k = 0; k < columns.size(); ++k)
      modes.entries[k] = columns[k % modes.n_modes * field.own().n_on_vertices + k / modes.n_modes];
    return modes;
  }

  Modes
  linear_modes(const FieldDoFs &field)
  {
    const unsigned int n = field.layout.n_components(), per_component = field.mesh->dim + 1;
    Modes              modes = {n,
                                n * per_component,
                                std::vector<double>(std::size_t(n) * per_component * field.own().n_on_vertices)};
    for (unsigned int v = 0; v < field.mesh->n_entities(0); ++v)
      if (const std::optional<unsigned int> first = place_on_skeleton(field, 0, v))
        for (unsigned int c = 0; c < n; ++c)
          for (unsigned int k = 0; k < per_component; ++k)
            modes.entries[std::size_t(*first + field.layout.dof(0, c)) * modes.n_modes +
                          c * per_component + k] = k == 0 ? 1 : vertex_in_3d(*field.mesh, v)[k - 1];
    return modes;
  }

  std::vector<double>
  constant_on_skeleton(const FieldDoFs &field)
  {
    std::vector<double> constant(field.own().n_on_skeleton, 1.);
    for (unsigned int entity = 0; entity < field.entities[2].first_dofs.size(); ++entity)
      if (const std::optional<unsigned int> first = place_on_skeleton(field, 2, entity))
        std::fill_n(constant.begin() + *first + 1, field.n_outer_dofs(2, entity) - 1, 0.);
    return constant;
  }
} // namespace dealvem::internal
