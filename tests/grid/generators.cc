// Each generator covers its domain with a conforming mesh.

#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_description.h>

#include "grid/covering.h"
#include "tests.h"

void
unit_square()
{
  Mesh mesh;
  for (const unsigned int n : {1, 2, 3, 4, 7, 36, 500})
    {
      PolygonalGridGenerator::squares(mesh, n);
      check_covers(mesh, 1, 4, 0);
      print("squares, ", n, ": ", describe(mesh));
      PolygonalGridGenerator::hexagons(mesh, n);
      check_covers(mesh, 1, 4, 0);
      print("hexagons, ", n, ": ", describe(mesh));
      PolygonalGridGenerator::l_shape(mesh, n);
      check_covers(mesh, 3, 8, 0);
      print("l_shape, ", n, ": ", describe(mesh));
      for (const unsigned int iterations : {0, 12, n < 10 ? 500 : 1})
        {
          PolygonalGridGenerator::voronoi(mesh, n, {n, iterations});
          check_covers(mesh, 1, 4, 0);
          check(mesh.n_active_cells() == n, "there are as many cells as asked for");
          print("voronoi, ", n, ", ", iterations, " Lloyd steps: ", describe(mesh));
        }
    }
  for (const Family family : {Family::jenga, Family::slices, Family::u_like, Family::kershaw})
    {
      PolygonalGridGenerator::distorted(mesh, family, 6, 7);
      check_covers(mesh, 1, 4, 0);
      print("family ", static_cast<int>(family), ": ", describe(mesh));
    }
  show_refusal([&] { PolygonalGridGenerator::voronoi(mesh, 0); }, "from 1 to");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, unit_square);
}
