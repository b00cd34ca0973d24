// Voronoi cells cover random domains and those with holes, and follow a density.

#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_description.h>

#include "grid/covering.h"
#include "tests.h"

void
domains()
{
  Mesh         mesh, outline;
  std::mt19937 random(3);
  for (unsigned int trial = 0; trial < 40; ++trial)
    {
      const std::vector<Point<2>> polygon = random_polygon(random, 3 + random() % 20);
      single_cell(outline, polygon);
      double perimeter = 0;
      for (const auto &face : outline.begin_active()->face_iterators())
        perimeter += face->measure();
      PolygonalGridGenerator::voronoi(mesh, {polygon}, 1 + random() % 150, {trial});
      check_covers(mesh, outline.begin_active()->measure(), perimeter, 0);
      if (trial < 10)
        print("a domain of ", polygon.size(), " vertices: ", describe(mesh));
    }

  PolygonalDomain<2> plate = {
    {{0, 0}, {4, 0}, {4, 2}, {0, 2}},
    {{{1, 0.5}, {2, 0.5}, {2, 1.5}, {1, 1.5}}, {{3, 1}, {3, 1.01}, {3.01, 1.01}, {3.01, 1}}}};
  for (const unsigned int n : {1, 5, 300})
    {
      PolygonalGridGenerator::voronoi(mesh, plate, n);
      check_covers(mesh, 7 - 1e-4, 16.04, 2);
      check(mesh.get_boundary_ids() == std::vector<types::boundary_id>{0, 1, 2},
            "each ring has its id");
      print("the plate: ", describe(mesh));
    }
  plate.holes[1][0] = {5, 1};
  show_refusal([&] { PolygonalGridGenerator::voronoi(mesh, plate, 10); }, "hole 1");

  const ScalarFunction density([](const Point<2> &x) { return 1 + 8 * x[0]; });
  PolygonalGridGenerator::voronoi(mesh, 1000, {0, 12, &density});
  check_close(
    static_cast<double>(std::count_if(
      mesh.begin_active(), mesh.end(), [](const auto &cell) { return cell.center()[0] < 0.5; })),
    300,
    20,
    "the number of cells in the left half");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, domains);
}
