// refine_global() halves the diameters of polygons, and keeps their shapes.

#include "grid/halving.h"
#include "tests.h"

void
polygons()
{
  Mesh mesh(MPI_COMM_WORLD);
  for (unsigned int seed = 0; seed < 4; ++seed)
    {
      PolygonalGridGenerator::voronoi(mesh, 10 + 30 * seed, {seed});
      check_halving(mesh, 1.15, 1.5, "Voronoi cells");
    }
  PolygonalGridGenerator::hexagons(mesh, 30);
  check_halving(mesh, 1.05, 1.3, "hexagons");
  PolygonalGridGenerator::distorted(mesh, Family::u_like, 2, 2);
  check_halving(mesh, 1.1, 1, "U-shaped cells");
  std::mt19937 random(5);
  for (unsigned int trial = 0; trial < 30; ++trial)
    {
      Mesh single;
      single_cell(single, random_polygon(random, 5 + random() % 12));
      const double diameter = single.begin_active()->diameter(),
                   area     = single.begin_active()->measure();
      single.refine_global(2);
      check_below(PolygonalGridTools::statistics(single).max_diameter,
                  0.33 * diameter,
                  "a random polygon's diameter");
      check_close(PolygonalGridTools::statistics(single).area, area, 1e-13, "its area");
      check_below(patch_test_error(single, FE_VEM<2>(2)), 1e-9, "its patch test");
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, polygons);
}
