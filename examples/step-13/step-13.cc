// Step 13: a moving heat source, on a mesh that follows it, with a restart.
//
// Sample runs:
//   build/step-13                       (all steps; then the second half again, from the
//   checkpoint) mpirun -np 3 build/step-13 resume   (that half alone, on any number of ranks)

#include <deal.II/lac/solver_cg.h>

#include <dealvem/fe/vem_values.h>
#include <dealvem/grid/grid_generator.h>
#include <dealvem/grid/grid_refinement.h>
#include <dealvem/multigrid/precondition_pmg.h>
#include <dealvem/numerics/data_out.h>
#include <dealvem/numerics/kelly_error_estimator.h>
#include <dealvem/numerics/solution_transfer.h>
#include <dealvem/numerics/vector_tools.h>

#include <boost/archive/text_iarchive.hpp>
#include <boost/archive/text_oarchive.hpp>

#include <cstdio>

using namespace dealii;
using namespace dealvem;

using VectorType = LinearAlgebra::distributed::Vector<double>;

constexpr unsigned int n_steps = 40, max_level = 2;
constexpr double       time_step = 1. / n_steps, conductivity = 0.004;

// A spot of power one that goes once around the middle of the unit square.
double
source(const Point<2> &x, const double time)
{
  const double   angle = 2 * numbers::PI * time, width = 0.05;
  const Point<2> center(0.5 + 0.27 * std::cos(angle), 0.5 + 0.27 * std::sin(angle));
  return std::exp(-x.distance_square(center) / (width * width)) / (numbers::PI * width * width);
}

class Step13
{
public:
  void
  start();
  void
  resume();
  // Returns the temperature at one point in the end.
  double
  run();

private:
  void
  setup_system();
  void
  advance();
  void
  adapt_mesh();
  void
  save();
  void
  report();

  PolygonalTriangulation<2> mesh{MPI_COMM_WORLD};
  const FE_VEM<2>           fe{2};
  PolygonalDoFHandler<2>    dof_handler{mesh};
  VectorType                solution;
  unsigned int              step = 0;
  VEMTimeSeries             series{"heat.pvd"};
};

void
Step13::setup_system()
{
  dof_handler.distribute_dofs(fe);
  solution.reinit(
    dof_handler.locally_owned_dofs(), dof_handler.locally_relevant_dofs(), MPI_COMM_WORLD);
}

void
Step13::start()
{
  PolygonalGridGenerator::voronoi(mesh, 150);
  setup_system();
}

// One implicit Euler step: (M + τ k A) u = M u_old + τ f. The walls are insulated, so there are no
// constraints.
void
Step13::advance()
{
  ++step;
  AffineConstraints<double> constraints;
  CondensedSystem<2>        system;
  system.reinit(dof_handler, constraints);
  solution.update_ghost_values();
  VEMValues<2> values(
    fe, update_values | update_gradients | update_quadrature_points | update_JxW_values, {4});
  system.assemble([this, values, old = std::vector<double>()](
                    const auto &cell, FullMatrix<double> &matrix, Vector<double> &rhs) mutable {
    values.reinit(cell);
    values.get_function_values(solution, old);
    matrix = values.stabilization(time_step * conductivity);
    // M has its stabilisation on both sides of the equation.
    matrix.add(1., values.mass_stabilization());
    rhs = values.apply_mass_stabilization(1, solution);
    for (const unsigned int q : values.quadrature_point_indices())
      {
        const double f = old[q] + time_step * source(values.quadrature_point(q), step * time_step);
        for (const unsigned int i : values.dof_indices())
          {
            const double       value = values.shape_value(i, q) * values.JxW(q);
            const Tensor<1, 2> flux =
              time_step * conductivity * values.JxW(q) * values.shape_grad(i, q);
            for (const unsigned int j : values.dof_indices())
              matrix(i, j) += value * values.shape_value(j, q) + flux * values.shape_grad(j, q);
            rhs(i) += f * value;
          }
      }
  });

  PreconditionPMG<2> preconditioner;
  preconditioner.initialize(system);
  VectorType x;
  system.initialize_vector(x);
  ReductionControl control(100, 0, 1e-14);
  SolverCG<VectorType>(control).solve(system, x, system.get_rhs(), preconditioner);
  system.recover_solution(x, solution);
}

// These are the calls of a finite element program.
void
Step13::adapt_mesh()
{
  Vector<float> indicators;
  VEMKellyErrorEstimator<2>::estimate(dof_handler, {}, solution, indicators);
  PolygonalGridRefinement::refine_and_coarsen_fixed_fraction(mesh, indicators, 0.5, 0.3);
  for (const auto &cell : mesh.active_cell_iterators_on_level(max_level))
    cell->clear_refine_flag();

  VEMSolutionTransfer<2> transfer(dof_handler);
  transfer.prepare_for_coarsening_and_refinement(solution);
  mesh.execute_coarsening_and_refinement();
  setup_system();
  transfer.interpolate(solution);
}

// One file holds the mesh, the solution, and a note with all else that the program needs.
void
Step13::save()
{
  std::ostringstream note;
  boost::archive::text_oarchive(note) << step << series;
  VEMSolutionTransfer<2>(dof_handler).prepare_for_serialization(solution);
  mesh.save("heat.checkpoint", note.str());
}

void
Step13::resume()
{
  std::istringstream note(mesh.load("heat.checkpoint"));
  boost::archive::text_iarchive(note) >> step >> series;
  setup_system();
  VEMSolutionTransfer<2>(dof_handler).deserialize(solution);
}

// No heat leaves, so the mean temperature equals the time.
void
Step13::report()
{
  const double heat = VEMVectorTools::compute_mean_value(dof_handler, solution);
  AssertThrow(std::abs(heat - step * time_step) < 1e-3, ExcMessage("Heat is not conserved."));
  if (Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0)
    std::printf("step %2u: %4u cells, heat %.4f\n",
                step,
                static_cast<unsigned int>(mesh.n_global_active_cells()),
                heat);

  VEMDataOut<2> data_out;
  data_out.add_data_vector(dof_handler, solution, "temperature");
  series.write_step(data_out, step * time_step);
}

double
Step13::run()
{
  while (step < n_steps)
    {
      advance();
      adapt_mesh();
      if (step % 5 == 0)
        report();
      if (step == n_steps / 2)
        save();
    }
  return VEMVectorTools::point_value(dof_handler, solution, Point<2>(0.7, 0.3));
}

int
main(int argc, char **argv)
{
  const bool                             only_resume = argc > 1 && std::string(argv[1]) == "resume";
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv);
  const bool prints = Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0;

  std::optional<double> uninterrupted;
  if (!only_resume)
    {
      Step13 whole;
      whole.start();
      uninterrupted = whole.run();
    }

  if (prints)
    std::printf("from the checkpoint:\n");
  Step13 second_half;
  second_half.resume();
  const double temperature = second_half.run();
  if (prints)
    std::printf("temperature at (0.7, 0.3): %.9f\n", temperature);
  AssertThrow(std::abs(temperature - uninterrupted.value_or(temperature)) < 1e-11,
              ExcMessage("The two runs differ."));
}
