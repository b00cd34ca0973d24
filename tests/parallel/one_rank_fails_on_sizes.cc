// When a size is wrong on one rank, all ranks throw. If not, this test hangs.

#include <deal.II/grid/grid_generator.h>

#include <dealvem/grid/grid_adaptor.h>
#include <dealvem/grid/grid_refinement.h>
#include <dealvem/numerics/data_out.h>
#include <dealvem/numerics/error_estimator.h>
#include <dealvem/numerics/solution_transfer.h>

#include "parallel/last_rank.h"
#include "tests.h"

void
sizes()
{
  Setup                                s;
  const Functions::ConstantFunction<2> one(1);
  Vector<double>                       wrong(s.dofs.n_dofs() + (is_last_rank() ? 1 : 0));
  DiffusionEquation<2>                 equation;
  equation.reaction = &one;
  CondensedSystem<2> system;
  system.reinit(s.dofs, s.none);
  VEMMatrixTools::assemble(equation, system);
  PreconditionPMG<2> preconditioner;
  preconditioner.initialize(system);
  DistributedVector x;
  system.initialize_vector(x);
  Vector<double> wrong_condensed(system.m() + (is_last_rank() ? 1 : 0));
  VEMDataOut<2>  data_out;
  data_out.attach_dof_handler(s.dofs);
  const VEMSolutionTransfer<2> transfer(s.dofs, s.u);
  check_all("are needed",
            {[&] { solve_diffusion(s.dofs, equation, wrong); },
             [&] { VEMVectorTools::interpolate(s.dofs, one, wrong); },
             [&] { VEMVectorTools::add_constant(s.dofs, wrong, 1); },
             [&] { VEMVectorTools::compute_mean_value(s.dofs, wrong); },
             [&] { VEMErrorEstimator::estimate(s.dofs, equation, wrong, s.per_cell); },
             [&] { system.set_rhs(wrong); },
             [&] { system.recover_solution(x, wrong); },
             [&] { preconditioner.vmult(x, wrong_condensed); },
             [&] { data_out.add_data_vector(wrong, "u"); },
             [&] { transfer.interpolate(wrong); }});
  DistributedVector empty;
  check_refused([&] { system.vmult(is_last_rank() ? empty : x, system.get_rhs()); },
                "does not fit");

  s.per_cell.reinit(s.mesh.n_active_cells() + (is_last_rank() ? 1 : 0));
  check_all("cells",
            {[&] { VEMVectorTools::compute_global_error(s.mesh, s.per_cell); },
             [&] { VEMErrorEstimator::choose_p_over_h(s.dofs, s.per_cell); },
             [&] { PolygonalGridRefinement::refine_bulk(s.mesh, s.per_cell, 0.5); },
             [&] { PolygonalGridOut::write_svg(s.mesh, "never.svg", s.per_cell, ""); },
             [&] { data_out.add_cell_data(s.per_cell, "c"); }});
  check_refused(
    [&] {
      VEMVectorTools::point_values(s.dofs, s.u, std::vector<Point<2>>(is_last_rank() ? 2 : 1));
    },
    "same points");

  Triangulation<2> triangulation;
  GridGenerator::subdivided_hyper_cube(triangulation, 3);
  check_refused(
    [&] {
      PolygonalGridAdaptor::agglomerate(
        triangulation, std::vector<unsigned int>(is_last_rank() ? 8 : 9), s.mesh);
    },
    "one label");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, sizes);
}
