#include "dofs/entity_dofs.h"
#include "multigrid/coarse/rigid_body_modes.h"

namespace dealvem::internal
{
  std::vector<double>
  rigid_body_modes(const DoFStorage &dofs)
  {
    const std::size_t   n_rows = dofs.own().n_on_vertices;
    std::vector<double> modes(n_rigid_body_modes * n_rows);
    for (unsigned int v = 0; v < dofs.mesh->vertices.size(); ++v)
      if (const std::optional<unsigned int> first = place_on_skeleton(dofs, 0, v))
        {
          const unsigned int x = *first + dofs.layout.dof(0, 0), y = *first + dofs.layout.dof(0, 1);
          modes[x] = modes[n_rows + y] = 1;
          modes[2 * n_rows + x]        = -dofs.mesh->vertices[v][1];
          modes[2 * n_rows + y]        = dofs.mesh->vertices[v][0];
        }
    return modes;
  }
} // namespace dealvem::internal
