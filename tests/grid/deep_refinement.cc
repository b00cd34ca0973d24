// Thirty rounds of refinement at a point keep the cells sound.

#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_description.h>

#include "grid/covering.h"
#include "tests.h"

void
thirty_rounds_of_refinement()
{
  std::mt19937 random(4);
  for (unsigned int kind = 0; kind < 6; ++kind)
    {
      Mesh mesh;
      if (kind % 2 == 0)
        PolygonalGridGenerator::voronoi(mesh, 20, {kind, kind});
      else
        PolygonalGridGenerator::distorted(mesh,
                                          kind == 1 ? Family::u_like :
                                          kind == 3 ? Family::slices :
                                                      Family::jenga,
                                          2,
                                          2);
      colorize(mesh);
      for (const auto &cell : mesh.active_cell_iterators())
        cell->set_material_id(7);
      const MeshStatistics before = PolygonalGridTools::statistics(mesh);
      const Point<2>       target = kind < 2 ? Point<2>(0, 0) : random_polygon(random, 3)[0];
      for (unsigned int round = 0; round < 30; ++round)
        {
          for (const auto &cell : mesh.active_cell_iterators())
            if (cell->point_inside(target))
              cell->set_refine_flag();
          mesh.execute_refinement();
        }
      const MeshStatistics after = PolygonalGridTools::statistics(mesh);
      check_covers(mesh, 1, 4, 0);
      check_below(after.min_diameter, 1e-8, "the smallest cell");
      check_below(
        after.max_vertices_per_cell, before.max_vertices_per_cell + 10, "the most vertices");
      check_below(after.max_elongation, std::max(before.max_elongation, 2.5), "the elongation");
      check(mesh.get_boundary_ids().size() == 4 && mesh.begin_active()->material_id() == 7,
            "ids are inherited");
      print("mesh ",
            kind,
            ": ",
            describe(mesh),
            ", log10 of the least diameter ",
            decimals(std::log10(after.min_diameter), 1),
            ", at most ",
            after.max_vertices_per_cell,
            " vertices");
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, thirty_rounds_of_refinement);
}
