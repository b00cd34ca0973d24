#include <dealvem/multigrid/precondition_pmg.h>

#include "equations/diffusion_assembly.h"
#include "equations/floating_advection.h"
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
  find_upstream_dof(const PolygonalDoFHandler<dim> &dof_handler,
                    const DiffusionEquation<dim>   &equation)
  {
    PolygonalDoFHandler<dim> linear(dof_handler.get_triangulation());
    linear.distribute_dofs(FE_VEM<dim>(1));
    AffineConstraints<double> constraints;
    start_constraints(linear, equation, constraints);
    hold_at_zero(0, constraints);
    constraints.close();
    CondensedSystem<dim> system;
    system.reinit(linear, constraints);
    assemble_condensed_system(DiffusionKernel<dim>(equation), system);
    PreconditionPMG<dim> cycle;
    cycle.initialize(system);
    DistributedVector ones, adjoint;
    system.initialize_vector(ones);
    system.initialize_vector(adjoint);
    ones = 1;
    cycle.Tvmult(adjoint, ones);

    // Of equal values the lowest DoF counts.
    std::pair<double, DoFIndex> best = {0, 0};
    for (unsigned int c = 0; c < linear.get_triangulation().n_locally_owned_active_cells(); ++c)
      for (const unsigned int v : linear.cell(c)->vertex_indices())
        if (const DoFIndex i = linear.cell(c)->vertex_dof_index(v, 0);
            adjoint.in_local_range(i) && !constraints.is_constrained(i))
          best =
            std::min(best, {-std::abs(adjoint(i)), dof_handler.cell(c)->vertex_dof_index(v, 0)});
    const std::vector<std::pair<double, DoFIndex>> of_ranks =
      join_all_ranks(linear.get_communicator(), std::vector{best});
    return std::min_element(of_ranks.begin(), of_ranks.end())->second;
  }

  template <int dim>
  double
  residual_of_dof(const PolygonalDoFHandler<dim> &dof_handler,
                  const DiffusionEquation<dim>   &equation,
                  const DistributedVector        &solution,
                  const DoFIndex                  dof)
  {
    AffineConstraints<double> periodic;
    start_constraints(dof_handler, equation, periodic);
    periodic.close();
    const DistributedVector          ghosted = ghosted_copy(dof_handler, solution);
    FullKernel<DiffusionKernel<dim>> kernel  = {DiffusionKernel<dim>(equation)};
    FullMatrix<double>               matrix;
    Vector<double>                   load;
    std::vector<DoFIndex>            indices;
    double                           sum = 0;
    collectively(dof_handler.get_communicator(), [&] {
      for (unsigned int c = 0; c < dof_handler.get_triangulation().n_locally_owned_active_cells();
           ++c)
        {
          dof_handler.cell(c)->get_dof_indices(indices);
          for (unsigned int i = 0; i < indices.size(); ++i)
            for_each_master(periodic, indices[i], [&](const DoFIndex master, double) {
              if (master != dof)
                return;
              kernel(dof_handler.cell(c), matrix, load);
              sum -= load[i];
              for (unsigned int j = 0; j < indices.size(); ++j)
                sum += matrix(i, j) * ghosted(indices[j]);
            });
        }
    });
    return Utilities::MPI::sum(sum, dof_handler.get_communicator());
  }

  template DoFIndex
  find_upstream_dof(const PolygonalDoFHandler<2> &, const DiffusionEquation<2> &);
  template DoFIndex
  find_upstream_dof(const PolygonalDoFHandler<3> &, const DiffusionEquation<3> &);
  template double
  residual_of_dof(const PolygonalDoFHandler<2> &,
                  const DiffusionEquation<2> &,
                  const DistributedVector &,
                  DoFIndex);
  template double
  residual_of_dof(const PolygonalDoFHandler<3> &,
                  const DiffusionEquation<3> &,
                  const DistributedVector &,
                  DoFIndex);
} // namespace dealvem::internal
