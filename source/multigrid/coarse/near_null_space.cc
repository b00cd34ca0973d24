#include "dofs/entity_dofs.h"
#include "multigrid/coarse/near_null_space.h"

namespace dealvem::internal
{
  std::vector<double>
  rigid_body_modes(const DoFStorage &dofs)
  {
    const MeshTopology  topology(*dofs.mesh);
    const unsigned int  dim    = topology.dim();
    const std::size_t   n_rows = dofs.own().n_on_vertices;
    std::vector<double> modes(n_rigid_body_modes(dim) * n_rows);
    for (unsigned int v = 0; v < topology.n_entities(0); ++v)
      if (const std::optional<unsigned int> first = place_on_skeleton(dofs, 0, v))
        {
          const auto entry = [&](const unsigned int mode, const unsigned int d) -> double & {
            return modes[mode * n_rows + *first + dofs.layout.dof(0, d)];
          };
          for (unsigned int d = 0, rotation = dim; d < dim; ++d)
            {
              entry(d, d) = 1;
              for (unsigned int e = 0; e < d; ++e, ++rotation)
                {
                  entry(rotation, e) = -topology.vertex(v)[d];
                  entry(rotation, d) = topology.vertex(v)[e];
                }
            }
        }
    return modes;
  }

  std::vector<double>
  constant_on_skeleton(const DoFStorage &dofs)
  {
    std::vector<double> constant(dofs.own().n_on_skeleton, 1.);
    for (unsigned int entity = 0; entity < dofs.entities[2].first_dofs.size(); ++entity)
      if (const std::optional<unsigned int> first = place_on_skeleton(dofs, 2, entity))
        std::fill_n(constant.begin() + *first + 1, dofs.n_dofs(2, entity) - 1, 0.);
    return constant;
  }
} // namespace dealvem::internal
