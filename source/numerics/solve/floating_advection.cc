#include <dealvem/multigrid/precondition_pmg.h>

#include "base/instantiation.h"
#include "lac/condensed_storage.h"
#include "numerics/forms/cell_integrator.h"
#include "numerics/solve/floating_advection.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  void
  hold_at_zero(const DoFIndex dof, AffineConstraints<double> &constraints)
  {
    AffineConstraints<double> periodic;
    periodic.copy_from(constraints);
    const IndexSet lines = constraints.get_local_lines();
    reinit_constraints(constraints, lines, lines);
    for (const auto &line : periodic.get_lines())
      {
        constraints.add_line(line.index);
        if (line.entries[0].first != dof)
          constraints.add_entries(line.index, line.entries);
      }
    if (constraints.can_store_line(dof))
      constraints.add_line(dof);
  }

  template <int dim>
  DoFIndex
  find_upstream_dof(const PolygonalDoFHandler<dim> &dof_handler, const CheckedForm<dim> &form)
  {
    PolygonalDoFHandler<dim> linear(dof_handler.get_triangulation());
    if (form.workers.empty())
      linear.distribute_dofs(FE_VEM<dim>(1));
    const PolygonalDoFHandler<dim> &dofs = form.workers.empty() ? linear : dof_handler;
    AffineConstraints<double>       constraints;
    form.start_constraints(dofs, constraints);
    hold_at_zero(0, constraints);
    constraints.close();
    CondensedSystem<dim> system;
    system.reinit(dofs, constraints);
    assemble_condensed_system(form, system);
    PreconditionPMG<dim> cycle;
    cycle.initialize(system);
    DistributedVector ones, adjoint;
    system.initialize_vector(ones);
    system.initialize_vector(adjoint);
    ones = 1;
    cycle.Tvmult(adjoint, ones);

    // Of equal values the lowest DoF counts.
    std::pair<double, DoFIndex> best = {0, 0};
    for (unsigned int c = 0; c < dofs.get_triangulation().n_locally_owned_active_cells(); ++c)
      for (const unsigned int v : dofs.cell(c)->vertex_indices())
        if (const DoFIndex i = dofs.cell(c)->vertex_dof_index(v, 0);
            dofs.locally_owned_dofs().is_element(i) && !constraints.is_constrained(i))
          best = std::min(
            best,
            {-std::abs(adjoint.local_element(CondensedStorage::of(system).skeleton.local_index(i))),
             dof_handler.cell(c)->vertex_dof_index(v, 0)});
    const std::vector<std::pair<double, DoFIndex>> of_ranks =
      join_all_ranks(dofs.get_communicator(), std::vector{best});
    return std::min_element(of_ranks.begin(), of_ranks.end())->second;
  }

  template <int dim>
  double
  residual_of_dof(const PolygonalDoFHandler<dim> &dof_handler,
                  const CheckedForm<dim>         &form,
                  const DistributedVector        &solution,
                  const DoFIndex                  dof)
  {
    AffineConstraints<double> periodic;
    form.start_constraints(dof_handler, periodic);
    periodic.close();
    const DistributedVector ghosted = ghosted_copy(dof_handler, solution);
    CellIntegrator<dim>     integrator(form);
    FullMatrix<double>      matrix;
    Vector<double>          load;
    std::vector<DoFIndex>   indices;
    double                  sum = 0;
    collectively(dof_handler.get_communicator(), [&] {
      for (unsigned int c = 0; c < dof_handler.get_triangulation().n_locally_owned_active_cells();
           ++c)
        {
          dof_handler.cell(c)->get_dof_indices(indices);
          for (unsigned int i = 0; i < indices.size(); ++i)
            for_each_master(periodic, indices[i], [&](const DoFIndex master, double) {
              if (master != dof)
                return;
              integrator(dof_handler.cell(c), matrix, load);
              sum -= load[i];
              for (unsigned int j = 0; j < indices.size(); ++j)
                sum += matrix(i, j) * ghosted(indices[j]);
            });
        }
    });
    return Utilities::MPI::sum(sum, dof_handler.get_communicator());
  }

  DEALVEM_INSTANTIATE(find_upstream_dof);
  DEALVEM_INSTANTIATE(residual_of_dof);
} // namespace dealvem::internal
