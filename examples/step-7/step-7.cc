// Step 7: an adaptive solve on many ranks.
//
// Sample runs:
//   mpirun -np 4 build/step-7
//   paraview solution.pvtu

#include <deal.II/base/conditional_ostream.h>
#include <deal.II/base/timer.h>
#include <deal.II/lac/solver_cg.h>

#include <dealvem/grid/grid_generator.h>
#include <dealvem/grid/grid_refinement.h>
#include <dealvem/multigrid/precondition_pmg.h>
#include <dealvem/numerics/data_out.h>
#include <dealvem/numerics/error_estimator.h>
#include <dealvem/numerics/matrix_tools.h>
#include <dealvem/numerics/vector_tools.h>

#include <iomanip>
#include <iostream>

using namespace dealii;
using namespace dealvem;

// A bump of height 1 at the centre of the unit square.
double
bump(const Point<2> &x)
{
  return std::exp(-400 * x.distance_square({0.5, 0.5}));
}

class Step7
{
public:
  void
  run();

private:
  void
  setup_system();
  unsigned int
  solve();
  void
  output_results() const;

  // The communicator is all that tells this program from a serial one. Each rank generates and
  // keeps only its own cells and one layer of ghosts.
  PolygonalTriangulation<2> mesh{MPI_COMM_WORLD};
  PolygonalDoFHandler<2>    dof_handler{mesh};
  DiffusionEquation<2>      equation;
  AffineConstraints<double> constraints;
  CondensedSystem<2>        system;
  // dealvem fetches ghost values itself, so no ghosted copy is needed.
  TrilinosWrappers::MPI::Vector solution;
  // One entry for each of this rank's cells.
  Vector<double> indicators;

  ConditionalOStream pcout{std::cout, Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0};
  TimerOutput        timer{MPI_COMM_WORLD, pcout, TimerOutput::summary, TimerOutput::wall_times};
};

// Each call is collective: all ranks make it, and if it fails on one, it throws on all.
void
Step7::setup_system()
{
  const TimerOutput::Scope scope(timer, "assembly");
  dof_handler.distribute_dofs(FE_VEM<2>(3));
  solution.reinit(dof_handler.locally_owned_dofs(), MPI_COMM_WORLD);

  // The constraints cover the DoFs of owned and ghost cells.
  VEMMatrixTools::make_constraints(dof_handler, equation, constraints);

  // A rank computes and condenses its own cells. Moments belong to one cell, so that takes no
  // message.
  system.reinit(dof_handler, constraints);
  VEMMatrixTools::assemble(equation, system);
}

// A product with the condensed matrix exchanges only the DoFs on the rims between ranks.
unsigned int
Step7::solve()
{
  const TimerOutput::Scope scope(timer, "solve");
  PreconditionPMG<2>       preconditioner;
  preconditioner.initialize(system);
  CondensedSystem<2>::VectorType x;
  system.initialize_vector(x);
  SolverControl control(30, 1e-10 * system.get_rhs().l2_norm());
  SolverCG<CondensedSystem<2>::VectorType>(control).solve(
    system, x, system.get_rhs(), preconditioner);
  system.recover_solution(x, solution);
  return control.last_step();
}

// Each rank writes its piece, and solution.pvtu joins them.
void
Step7::output_results() const
{
  VEMDataOut<2> data_out;
  data_out.attach_dof_handler(dof_handler);
  data_out.add_data_vector(solution, "solution");
  data_out.add_cell_data(indicators, "indicator");
  data_out.write("solution.pvtu");
}

void
Step7::run()
{
  const ScalarFunctionFromFunctionObject<2> exact(bump), rhs([](const Point<2> &x) {
    return 1600 * (1 - 400 * x.distance_square({0.5, 0.5})) * bump(x);
  });
  equation.rhs          = &rhs;
  equation.dirichlet[0] = &exact;
  PolygonalGridGenerator::voronoi(mesh, 1000);

  double error = 0;
  for (unsigned int cycle = 0; cycle < 6; ++cycle)
    {
      if (cycle > 0)
        {
          // The threshold is one for all ranks. Refinement also shares the cells out evenly again.
          PolygonalGridRefinement::refine_bulk(mesh, indicators, 0.95);
          mesh.execute_refinement();
        }
      setup_system();
      const unsigned int n_iterations = solve();
      VEMErrorEstimator::estimate(dof_handler, equation, solution, indicators);
      error = VEMVectorTools::compute_error(dof_handler, solution, exact, VectorTools::L2_norm);
      pcout << mesh.n_global_active_cells() << " cells, " << dof_handler.n_dofs() << " DoFs, "
            << n_iterations << " iterations, L2 error " << std::scientific << std::setprecision(1)
            << error << std::defaultfloat << std::endl;
    }
  output_results();
  AssertThrow(error < 1e-6, ExcMessage("The error is too large."));
}

int
main(int argc, char **argv)
{
  // One thread for each rank.
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  Step7().run();
}
