// Each solver gives on several ranks what it gives on one.

#include "tests.h"

void
solvers()
{
  compare("aggregation", [](const MPI_Comm comm) {
    Mesh mesh(comm);
    PolygonalGridGenerator::voronoi(mesh, 20000);
    return Results{1. * solve_unit_load(mesh, FE_VEM<2>(3)).n_iterations};
  });
  compare("aggregation for elasticity", [](const MPI_Comm comm) {
    Mesh mesh(comm);
    PolygonalGridGenerator::voronoi(mesh, 5000);
    return Results{1. * count_for_elasticity(mesh, 2)};
  });
  for (const unsigned int n_cells : {1, 40})
    for (const LinearSolver solver : {LinearSolver::published,
                                      LinearSolver::amg,
                                      LinearSolver::direct,
                                      LinearSolver::ic,
                                      LinearSolver::cg})
      compare(
        concat("solver ", static_cast<int>(solver), " on ", n_cells, " cells"),
        [&](const MPI_Comm comm) {
          const WaveSolution exact;
          Mesh               mesh(comm);
          PolygonalGridGenerator::voronoi(mesh, n_cells);
          DiffusionSolverOptions options;
          options.solver             = solver;
          options.tolerance          = 1e-13;
          options.published.transfer = TransferRule::projection;
          return Results{
            solve_and_compare(mesh, FE_VEM<2>(3), poisson(mesh, exact.rhs, exact), exact, options)
              .l2,
            0};
        });
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, solvers);
}
