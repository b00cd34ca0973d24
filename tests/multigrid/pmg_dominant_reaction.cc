// The count stays low when the reaction dominates.

#include "tests.h"

/// As in a time step that is very short.
void
dominant_reaction()
{
  Mesh mesh;
  PolygonalGridGenerator::voronoi(mesh, 2000);
  const Functions::ConstantFunction<2> reaction(1e9);
  const WaveSolution                   wave;
  DiffusionEquation<2>                 equation = poisson(mesh, wave, wave);
  equation.reaction                             = &reaction;
  for (const unsigned int degree : {1, 2, 4, 8})
    show_count(solve_to_convergence(mesh, FE_VEM<2>(degree), equation).n_iterations,
               15,
               concat("the count at degree ", degree));
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, dominant_reaction);
}
