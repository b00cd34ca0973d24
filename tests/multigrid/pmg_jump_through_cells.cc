// The count stays low when the coefficient jumps inside cells.

#include "tests.h"

/// A jump through cells gives the smoother a few large eigenvalues, which its estimate must find.
void
jump_through_cells()
{
  Mesh mesh;
  PolygonalGridGenerator::voronoi(mesh, 20000);
  const Functions::ConstantFunction<2> one(1), zero(0);
  const ScalarFunction                 jump([](const Point<2> &x) {
    return x.distance({0.5, 0.5}) < 0.25 ? 1e6 : 1;
  });
  DiffusionEquation<2>                 equation = poisson(mesh, one, zero);
  equation.diffusion                            = &jump;
  show_count(solve_to_convergence(mesh, FE_VEM<2>(3), equation).n_iterations, 60, "the count");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, jump_through_cells);
}
