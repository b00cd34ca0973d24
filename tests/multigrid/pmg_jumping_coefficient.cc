// The count stays low when the coefficient jumps along faces.

#include "tests.h"

void
jumping_coefficient()
{
  Mesh mesh;
  PolygonalGridGenerator::squares(mesh, 128 * 128);
  const Functions::ConstantFunction<2> one(1), zero(0);
  for (const unsigned int period : {2, 4})
    for (const unsigned int degree : {2, 4, 6})
      {
        // A checkerboard, and islands that touch nothing.
        const ScalarFunction jump([period](const Point<2> &x) {
          const unsigned int i = 8 * x[0], j = 8 * x[1];
          return (period == 2 ? (i + j) % 2 == 0 : i % 4 == 1 && j % 4 == 2) ? 1e6 : 1;
        });
        DiffusionEquation<2> equation = poisson(mesh, one, zero);
        equation.diffusion            = &jump;
        DiffusionSolverOptions options;
        options.tolerance = 1e-8;
        show_count(solve_to_convergence(mesh, FE_VEM<2>(degree), equation, options).n_iterations,
                   25,
                   concat("the count for period ", period, " at degree ", degree));
      }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, jumping_coefficient);
}
