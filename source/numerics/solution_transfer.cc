#include <dealvem/numerics/solution_transfer.h>

#include "base/errors.h"
#include "grid/cell_messages.h"
#include "numerics/cell_function.h"

namespace dealvem
{
  using namespace internal;

  template <int dim>
  VEMSolutionTransfer<dim>::VEMSolutionTransfer(const PolygonalDoFHandler<dim> &dof_handler,
                                                const ConstVectorView          &solution)
    : dof_handler(&dof_handler)
    , elements(dof_handler.get_fe_collection())
    , mesh_revision(DoFAccess::storage(dof_handler).mesh->revision)
    , old_cells(dof_handler.get_triangulation().n_locally_owned_active_cells())
  {
    const DistributedVector vector = ghosted_copy(dof_handler, solution);
    CellFunction<dim>       function;
    for (unsigned int c = 0; c < old_cells.size(); ++c)
      {
        function.space.cell.read(*dof_handler.cell(c));
        function.read_dofs(dof_handler.cell(c), vector);
        pack(old_cells[c], DoFAccess::storage(dof_handler).fe_indices[c]);
        function.space.cell.pack_shape(old_cells[c]);
        pack(old_cells[c], function.dofs);
      }
  }

  template <int dim>
  void
  VEMSolutionTransfer<dim>::interpolate(const VectorView &solution) const
  {
    const DoFStorage &dofs = DoFAccess::storage(*dof_handler);
    const MeshCore   &mesh = *dofs.mesh;
    require(dofs.layout.n_components() == elements[0].n_components(),
            "The number of components has changed since the solution was stored.");
    std::vector<Bytes> parents;
    if (mesh.revision.geometry != mesh_revision.geometry)
      {
        require(mesh.last_change.kind == MeshChange::Kind::adaptation &&
                  mesh.last_change.before.geometry == mesh_revision.geometry,
                "A solution can be carried across one execute_refinement(), and no other change of "
                "the mesh.");
        parents.resize(mesh.n_owned_cells);
        carry_across_change(
          mesh,
          [&](const unsigned int old_cell, Bytes &out) { pack(out, old_cells[old_cell]); },
          [&](const unsigned int cell, Unpacker &in) { in.append_to(parents[cell]); });
      }

    interpolate_cells(
      *dof_handler,
      [&](const unsigned int cell, CellFunction<dim> &old) -> PointEvaluator<dim> {
        Unpacker in(parents.empty() ? old_cells[cell] : parents[cell]);
        old.space.cell.fe = &elements[in.get<unsigned int>()];
        old.space.cell.unpack_shape(in);
        old.dofs.clear();
        in.append_to(old.dofs);
        old.space.reinit();
        return [&old](const Points<dim>   &points,
                      const unsigned int   component,
                      std::vector<double> &values) { old.evaluate(points, component, values); };
      },
      solution);
  }

  template class VEMSolutionTransfer<2>;
  template class VEMSolutionTransfer<3>;
} // namespace dealvem
