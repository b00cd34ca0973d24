// The count stays low for elasticity, also on a free body.

#include "tests.h"

void
elasticity()
{
  Mesh mesh;
  PolygonalGridGenerator::voronoi(mesh, 30000);
  show_count(count_for_elasticity(mesh, 2), 20, "the count on Voronoi cells");
  PolygonalGridGenerator::squares(mesh, 30000);
  show_count(count_for_elasticity(mesh, 2), 20, "the count on squares");
  for (const unsigned int n_cells : {1, 200, 1000})
    {
      PolygonalGridGenerator::voronoi(mesh, n_cells);
      show_count(count_for_elasticity(mesh, 2, Support::none),
                 25,
                 concat("the count for a free body of ", n_cells, " cells"));
    }
  PolygonalGridGenerator::voronoi(mesh, 12000);
  for (const double modulus : {1e-12, 1., 1e11})
    for (const Support support : {Support::sliding, Support::none})
      show_count(count_for_elasticity(mesh, 1, support, modulus),
                 25,
                 concat("the count at degree 1 for a ",
                        support == Support::none ? "free" : "sliding",
                        " body with the modulus ",
                        modulus));
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, elasticity);
}
