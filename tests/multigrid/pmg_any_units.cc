// The count and the solution do not depend on the units.

#include "tests.h"

/// Permeabilities in square metres and moduli in pascals are far from 1.
void
any_units()
{
  Mesh mesh;
  PolygonalGridGenerator::voronoi(mesh, 2000);
  Handler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<2>(2));
  const Functions::ZeroFunction<2> zero;
  for (const LinearSolver solver : {LinearSolver::pmg, LinearSolver::amg})
    {
      Vector<double> expected;
      unsigned int   expected_count = 0;
      for (const double unit : {1., 1e-12, 1e-19, 1e-60, 1e11, 1e60})
        {
          const Functions::ConstantFunction<2> coefficient(unit);
          DiffusionEquation<2>                 equation = poisson(mesh, coefficient, zero);
          equation.diffusion                            = &coefficient;
          DiffusionSolverOptions options;
          options.solver = solver;
          Vector<double>     solution(dofs.n_dofs());
          const unsigned int count =
            solve_diffusion(dofs, equation, solution, options).history.n_iterations;
          if (unit == 1)
            std::tie(expected, expected_count) = std::pair(solution, count);
          check_close(count, expected_count, 1, concat("the count in units of ", unit));
          // The count of amg depends on whether the build has ML.
          if (solver == LinearSolver::pmg)
            print("unit ", unit, ": ", count, " iterations");
          check_below((solution -= expected).linfty_norm(),
                      1e-9,
                      concat("the difference in units of ", unit));
        }
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, any_units);
}
