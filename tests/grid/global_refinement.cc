// refine_global() halves the diameters and keeps the shapes, so convergence tables show the full
// order.

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_tools.h>

#include <dealvem/grid/grid_adaptor.h>

#include "tests.h"

/// Refine, and check the diameters after each step against a first step that may lose @p loss.
void
check_halving(Mesh &mesh, const double loss, const double elongation, const std::string &name)
{
  const MeshStatistics first    = PolygonalGridTools::statistics(mesh);
  MeshStatistics       previous = first;
  for (unsigned int step = 1; step <= (thorough ? 4 : 2); ++step)
    {
      mesh.refine_global();
      const MeshStatistics now = PolygonalGridTools::statistics(mesh);
      check_below(now.max_diameter,
                  loss * std::ldexp(first.max_diameter, -static_cast<int>(step)),
                  concat("the diameter of ", name, " after step ", step));
      if (step > 1)
        check_close(
          previous.max_diameter / now.max_diameter, 2, 0.2, "a later step's factor for " + name);
      check_below(
        now.max_elongation, elongation * first.max_elongation, "the elongation of " + name);
      check_close(now.area, first.area, 1e-12 * first.area, "the area of " + name);
      previous = now;
    }
  Mesh copy(mesh.get_communicator());
  check(copy.create_triangulation(mesh.gather_mesh_data()).descriptions().empty(),
        name + " stays conforming");
}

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
  for (unsigned int trial = 0; trial < (thorough ? 30 : 3); ++trial)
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

void
triangles_and_quadrilaterals_keep_their_kind()
{
  Triangulation<2> triangles, distorted, ball;
  GridGenerator::subdivided_hyper_cube_with_simplices(triangles, 3);
  GridGenerator::subdivided_hyper_cube(distorted, 5);
  GridTools::distort_random(0.25, distorted);
  GridGenerator::hyper_ball(ball);
  for (const Triangulation<2> *source : {&triangles, &distorted, &ball})
    {
      Mesh mesh(MPI_COMM_WORLD);
      PolygonalGridAdaptor::adapt(*source, mesh);
      check_halving(mesh,
                    source == &triangles ? 1 + 1e-12 : 1.15,
                    source == &triangles ? 1 + 1e-12 : 1.3,
                    "cells from deal.II");
      const MeshStatistics after = PolygonalGridTools::statistics(mesh);
      check(after.min_vertices_per_cell == source->begin_active()->n_vertices() &&
              after.max_vertices_per_cell == after.min_vertices_per_cell &&
              mesh.n_global_active_cells() == source->n_active_cells() << (thorough ? 8 : 4),
            "each cell has four children of its kind");
    }
}

void
full_order()
{
  const WaveSolution exact;
  Mesh               mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 20);
  mesh.refine_global(thorough ? 2 : 1);
  const Solved coarse =
    solve_and_compare(mesh, FE_VEM<2>(3), poisson(mesh, exact.rhs, exact), exact);
  mesh.refine_global();
  const Solved fine = solve_and_compare(mesh, FE_VEM<2>(3), poisson(mesh, exact.rhs, exact), exact);
  check_close(std::log2(coarse.l2 / fine.l2), 4, 0.2, "the L2 order");
  check_close(std::log2(coarse.h1 / fine.h1), 3, 0.15, "the H1 order");
}

int
main(int argc, char **argv)
{
  return run_sections(
    argc,
    argv,
    {{"polygons", polygons},
     {"triangles and quadrilaterals keep their kind", triangles_and_quadrilaterals_keep_their_kind},
     {"full order", full_order}});
}
