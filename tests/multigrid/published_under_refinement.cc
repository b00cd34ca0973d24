// With the projection transfer, the published cycle does not slow down on finer meshes.

#include <deal.II/lac/identity_matrix.h>

#include "tests.h"

void
under_refinement()
{
  Mesh                   mesh;
  DiffusionSolverOptions options;
  options.solver             = LinearSolver::published;
  options.published.transfer = TransferRule::projection;
  for (const unsigned int n_cells : {32, 128, 256, 1024})
    for (const unsigned int degree : {2, 4})
      {
        PolygonalGridGenerator::voronoi(mesh, n_cells);
        const double rho = solve_unit_load(mesh, FE_VEM<2>(degree), options).convergence_factor;
        check_below(rho, 0.2, "ρ");
        print(n_cells, " cells, degree ", degree, ": ρ = ", decimals(rho, 2));
      }
  options.outer                 = OuterIteration::cg;
  options.published.degree_step = 2;
  for (const bool symmetric : {false, true})
    {
      options.published.symmetric = symmetric;
      show_count(solve_unit_load(mesh, FE_VEM<2>(4), options).n_iterations, 20, "the count of CG");
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, under_refinement);
}
