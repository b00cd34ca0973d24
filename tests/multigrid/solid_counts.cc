// In space the default solver needs few iterations at any degree and size, from cell matrices of
// both forms and from an assembled matrix. The other solvers agree with it.

#include <deal.II/grid/grid_generator.h>

#include <dealvem/multigrid/precondition_pmg.h>
#include <dealvem/numerics/error_estimator.h>

#include "solid_problems.h"

const Functions::ConstantFunction<3> one(1), zero(0);

unsigned int
count(const Solid &mesh, const unsigned int degree, DiffusionSolverOptions options = {})
{
  SolidHandler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<3>(degree));
  Solution solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  options.tolerance = 1e-8;
  const SolveHistory history =
    solve_diffusion(dofs, poisson(mesh, one, zero), solution, options).history;
  check(history.status == SolveStatus::converged, "the solver converges");
  return history.n_iterations;
}

void
check_counts()
{
  Solid mesh(MPI_COMM_WORLD);
  for (const auto &[n_cells, degree] :
       {std::pair(64, 2), {3000, 2}, {300, 3}, {300, 4}, {64, 5}, {64, 6}})
    {
      PolygonalGridGenerator::voronoi(mesh, n_cells);
      show_count(count(mesh, degree), 20, concat(n_cells, " Voronoi cells, degree ", degree));
      PolygonalGridGenerator::cubes(mesh, n_cells);
      show_count(count(mesh, degree), 20, concat(n_cells, " cubes, degree ", degree));
    }
  PolygonalGridGenerator::voronoi(mesh, 100);
  DiffusionSolverOptions algebraic;
  algebraic.solver               = LinearSolver::amg;
  const unsigned int n_algebraic = count(mesh, 4, algebraic);
  check(n_algebraic > 5 && n_algebraic < 40, "ML builds a hierarchy for the condensed matrix");
  PolygonalGridTools::transform([](const Point<3> &x) { return Point<3>(x[0], x[1], x[2] / 30); },
                                mesh);
  show_count(count(mesh, 3), 20, "flattened cells, factorised");
  DiffusionSolverOptions frugal;
  frugal.pmg.max_factor_entries = 1e4;
  show_count(count(mesh, 3, frugal), 30, "flattened cells, smoothed");

  // Long stacks of plates are the worst case, and tetrahedra the most common.
  for (const auto &[name, counts] :
       {std::pair<std::string, std::vector<unsigned int>>("plates", {3, 3, 150}),
        {"needles", {20, 20, 2}},
        {"tetrahedra", {5, 5, 5}}})
    {
      Triangulation<3> source;
      if (name == "tetrahedra")
        GridGenerator::subdivided_hyper_rectangle_with_simplices(
          source, counts, {0, 0, 0}, {1, 1, 1});
      else
        GridGenerator::subdivided_hyper_rectangle(source, counts, {0, 0, 0}, {1, 1, 1});
      PolygonalGridAdaptor::adapt(source, mesh);
      show_count(count(mesh, 3), name == "tetrahedra" ? 25 : 35, name);
      if (name == "plates")
        show_count(count(mesh, 3, frugal), 35, "plates, smoothed");
    }
}

/// A coefficient that is not a ConstantFunction takes the dense form.
void
check_forms()
{
  Solid mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 60);
  SolidHandler dofs(mesh);
  distribute_random_degrees(dofs, 2, 3);
  const SolidWave           u;
  DiffusionEquation<3>      equation = poisson(mesh, u.rhs, u);
  AffineConstraints<double> constraints;
  VEMMatrixTools::make_constraints(dofs, equation, constraints);
  CondensedSystem<3> system;
  system.reinit(dofs, constraints);
  const SolidFunction        also_one([](const Point<3> &) { return 1.; });
  std::array<Solution, 2>    rhs, products;
  std::array<std::size_t, 2> bytes = {};
  for (unsigned int k = 0; k < 2; ++k)
    {
      equation.diffusion = k == 0 ? nullptr : &also_one;
      VEMMatrixTools::assemble(equation, system);
      rhs[k] = products[k] = system.get_rhs();
      system.vmult(products[k], rhs[0]);
      bytes[k] = Utilities::MPI::sum(system.matrix_memory(), MPI_COMM_WORLD);
    }
  check_below(
    (rhs[1] -= rhs[0]).l2_norm() / rhs[0].l2_norm(), 1e-13, "the difference of the loads");
  check_below((products[1] -= products[0]).l2_norm() / products[0].l2_norm(),
              1e-13,
              "the difference of the products");
  check(bytes[0] < bytes[1], "the form of low rank is smaller");

  TrilinosWrappers::SparseMatrix matrix;
  TrilinosVector                 load, x(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  VEMMatrixTools::assemble(dofs, equation, constraints, matrix, load);
  PreconditionPMG<3> preconditioner;
  preconditioner.initialize(dofs, constraints, matrix);
  ReductionControl control(100, 0, 1e-8);
  SolverCG<TrilinosVector>(control).solve(matrix, x, load, preconditioner);
  show_count(control.last_step(), 20, "an assembled matrix");
}

/// The estimator reads the fluxes of ghost cells.
void
check_estimate_on_ranks()
{
  const auto estimate = [](const MPI_Comm comm) {
    Solid mesh(comm);
    PolygonalGridGenerator::voronoi(mesh, 60);
    SolidHandler dofs(mesh);
    distribute_random_degrees(dofs, 1, 3);
    Solution solution(dofs.locally_owned_dofs(), comm);
    solve_diffusion(dofs, poisson(mesh, one, zero), solution);
    Vector<double> indicators;
    VEMErrorEstimator::estimate(dofs, poisson(mesh, one, zero), solution, indicators);
    return VEMVectorTools::compute_global_error(mesh, indicators);
  };
  check_close(estimate(MPI_COMM_WORLD) / estimate(MPI_COMM_SELF),
              1,
              1e-8,
              "the estimate over that on one rank");
}

void
check_solvers()
{
  Solid mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 12);
  const SolidWave u;
  const auto      solved = [&](const DiffusionSolverOptions &options) {
    return solve_and_compare(mesh, FE_VEM<3>(3), poisson(mesh, u.rhs, u), u, options);
  };
  DiffusionSolverOptions options;
  const double           error = solved(options).l2;
  for (const LinearSolver solver :
       {LinearSolver::amg, LinearSolver::direct, LinearSolver::ic, LinearSolver::published})
    for (const TransferRule rule : {TransferRule::zero, TransferRule::projection})
      if (solver == LinearSolver::published || rule == TransferRule::zero)
        {
          options.solver             = solver;
          options.published.transfer = rule;
          options.outer              = OuterIteration::cg;
          const Solved result        = solved(options);
          check_close(result.l2 / error, 1, 1e-6, "the error over that of the default solver");
          if (solver == LinearSolver::published)
            show_count(result.report.history.n_iterations, 30, "the published cycle");
        }
}

void
test()
{
  check_counts();
  check_forms();
  check_solvers();
  check_estimate_on_ranks();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
