// A pure Neumann problem gets the solution with mean zero, or is refused.

#include <deal.II/dofs/dof_tools.h>

#include "tests.h"

void
pure_neumann()
{
  const Functions::CosineFunction<2> exact_on_reference;
  const ScalarFunction               exact(
    [](const Point<2> &x) { return std::cos(numbers::PI * x[0]) * std::cos(numbers::PI * x[1]); });
  const ScalarFunction rhs(
    [&](const Point<2> &x) { return 2 * numbers::PI * numbers::PI * exact.value(x); });
  Mesh mesh;
  for (const auto &[n_cells, solver] : {std::pair(60, LinearSolver::pmg),
                                        {4000, LinearSolver::pmg},
                                        {60, LinearSolver::direct},
                                        {60, LinearSolver::ic}})
    {
      PolygonalGridGenerator::voronoi(mesh, n_cells);
      Handler dofs(mesh);
      dofs.distribute_dofs(FE_VEM<2>(3));
      Vector<double>       solution(dofs.n_dofs());
      DiffusionEquation<2> equation;
      equation.rhs = &rhs;
      DiffusionSolverOptions options;
      options.solver                     = solver;
      const DiffusionSolverReport report = solve_diffusion(dofs, equation, solution, options);
      check(report.is_pure_neumann && report.history.status == SolveStatus::converged &&
              report.history.relative_residual > 0 &&
              report.history.relative_residual <= options.tolerance &&
              (solver != LinearSolver::pmg || report.history.n_iterations <= 20),
            "the solver converges");
      check_below(VEMVectorTools::compute_error(dofs, solution, exact, VectorTools::L2_norm),
                  0.2 / n_cells / n_cells,
                  "the error");
      check_close(VEMVectorTools::compute_mean_value(dofs, solution), 0, 1e-13, "the mean");
      print(n_cells,
            " cells, solver ",
            static_cast<int>(solver),
            ": ",
            solver == LinearSolver::pmg ? concat(report.history.n_iterations, " iterations, ") : "",
            "log10 of the L2 error ",
            log10_of(VEMVectorTools::compute_error(dofs, solution, exact, VectorTools::L2_norm)));
      equation.rhs = &exact_on_reference;
      check_refused([&] { solve_diffusion(dofs, equation, solution); }, "incompatible");
    }

  PolygonalMeshData<2> islands;
  islands.vertices = {{0, 0}, {1, 0}, {0, 1}, {2, 0}, {3, 0}, {2, 1}};
  islands.add_cell({0, 1, 2});
  islands.add_cell({3, 4, 5});
  islands.boundary_edges = {{0, 1, 1}};
  mesh.create_triangulation(islands);
  DiffusionEquation<2> equation;
  equation.dirichlet[1] = &exact;
  show_refusal([&] { solve_and_compare(mesh, FE_VEM<2>(2), equation, exact); }, "part with cell 1");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, pure_neumann);
}
