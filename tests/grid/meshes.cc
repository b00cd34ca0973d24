// Generators, refinement, and meshes from deal.II.

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_description.h>

#include <dealvem/grid/grid_adaptor.h>

#include "tests.h"

void
check_covers(const Mesh &mesh, const double area, const double perimeter, const int n_holes)
{
  double length = 0;
  for (const auto &cell : mesh.active_cell_iterators())
    for (const auto &face : cell->face_iterators())
      length += face->at_boundary() ? face->measure() : 0;
  check_close(PolygonalGridTools::statistics(mesh).area, area, 1e-12 * area, "the area");
  check_close(length, perimeter, 1e-11 * perimeter, "the boundary's length");
  check(mesh.n_global_vertices() + mesh.n_global_active_cells() + n_holes ==
          mesh.n_global_faces() + 1,
        "Euler's formula holds");
  Mesh              copy;
  MeshRepairOptions options = {true, 1e-10};
  options.print_warnings    = false; // Some domains have narrow notches and holes on purpose.
  check(copy.create_triangulation(mesh.gather_mesh_data(), options).descriptions().empty(),
        "the mesh needs no repair");
}

void
unit_square()
{
  Mesh mesh;
  for (const unsigned int n : {1, 2, 3, 4, 7, 36, 500})
    {
      PolygonalGridGenerator::squares(mesh, n);
      check_covers(mesh, 1, 4, 0);
      PolygonalGridGenerator::hexagons(mesh, n);
      check_covers(mesh, 1, 4, 0);
      PolygonalGridGenerator::l_shape(mesh, n);
      check_covers(mesh, 3, 8, 0);
      for (const unsigned int iterations : {0, 12, n < 10 ? 500 : 1})
        {
          PolygonalGridGenerator::voronoi(mesh, n, {n, iterations});
          check_covers(mesh, 1, 4, 0);
          check(mesh.n_active_cells() == n, "there are as many cells as asked for");
        }
    }
  for (const Family family : {Family::jenga, Family::slices, Family::u_like, Family::kershaw})
    {
      PolygonalGridGenerator::distorted(mesh, family, 6, 7);
      check_covers(mesh, 1, 4, 0);
    }
  check_refused([&] { PolygonalGridGenerator::voronoi(mesh, 0); }, "from 1 to");
}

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
    }
  plate.holes[1][0] = {5, 1};
  check_refused([&] { PolygonalGridGenerator::voronoi(mesh, plate, 10); }, "hole 1");

  const ScalarFunction density([](const Point<2> &x) { return 1 + 8 * x[0]; });
  PolygonalGridGenerator::voronoi(mesh, 1000, {0, 12, &density});
  check_close(
    static_cast<double>(std::count_if(
      mesh.begin_active(), mesh.end(), [](const auto &cell) { return cell.center()[0] < 0.5; })),
    300,
    20,
    "the number of cells in the left half");
}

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
    }
}

void
from_deal_ii()
{
  Triangulation<2> quadrilaterals, triangles, mixed;
  GridGenerator::hyper_cube(quadrilaterals, 0, 1, true);
  quadrilaterals.refine_global(3);
  for (unsigned int round = 0; round < 2; ++round)
    {
      quadrilaterals.begin_active(3 + round)->set_refine_flag();
      quadrilaterals.execute_coarsening_and_refinement();
    }
  quadrilaterals.begin_active()->set_material_id(5);
  GridGenerator::subdivided_hyper_cube_with_simplices(triangles, 5);
  std::vector<CellData<2>> cells(3);
  cells[0].vertices = {0, 1, 3, 4};
  cells[1].vertices = {1, 2, 4};
  cells[2].vertices = {2, 5, 4};
  mixed.create_triangulation({{0, 0}, {0.5, 0}, {1, 0}, {0, 1}, {0.5, 1}, {1, 1}}, cells, {});

  Mesh mesh, dual;
  for (const Triangulation<2> *source : {&mixed, &triangles, &quadrilaterals})
    {
      const OriginalCells<2> originals = PolygonalGridAdaptor::adapt(*source, mesh);
      check_covers(mesh, 1, 4, 0);
      for (const auto &cell : source->active_cell_iterators())
        check(originals[cell->active_cell_index()][0] == cell &&
                mesh.cell(cell->active_cell_index())->point_inside(cell->center()) &&
                mesh.cell(cell->active_cell_index())->material_id() == cell->material_id(),
              "cells correspond");
      PolygonalGridGenerator::dual(dual, mesh);
      check_covers(dual, 1, 4, 0);
      check(dual.n_active_cells() == mesh.n_global_vertices() &&
              dual.get_boundary_ids() == source->get_boundary_ids(),
            "the dual has a cell per vertex, and the ids");
      PolygonalGridAdaptor::agglomerate(*source, has_metis ? 7 : 1, mesh);
      check_covers(mesh, 1, 4, 0);
      check_below(patch_test_error(mesh, FE_VEM<2>(3)), 1e-11, "the error on agglomerates");
    }

  Triangulation<2> nine;
  GridGenerator::subdivided_hyper_cube(nine, 3);
  const std::vector<unsigned int> ring    = {4, 4, 4, 4, 1, 4, 4, 4, 4},
                                  stripes = {2, 1, 2, 2, 1, 2, 2, 1, 2};
  check_refused(
    [&] {
      PolygonalGridAdaptor::agglomerate(
        nine, ring, mesh, PolygonalGridAdaptor::InvalidAgglomerates::refuse);
    },
    "label 4 has a hole");
  check_refused(
    [&] {
      PolygonalGridAdaptor::agglomerate(
        nine, stripes, mesh, PolygonalGridAdaptor::InvalidAgglomerates::refuse);
    },
    "label 2 is disconnected");
  for (const std::vector<unsigned int> &labels : {ring, stripes})
    {
      check(PolygonalGridAdaptor::agglomerate(nine, labels, mesh).size() == 3,
            "an invalid agglomerate is split");
      check_covers(mesh, 1, 4, 0);
    }
}

int
main(int argc, char **argv)
{
  return run_sections(argc,
                      argv,
                      {{"unit square", unit_square},
                       {"domains", domains},
                       {"thirty rounds of refinement", thirty_rounds_of_refinement},
                       {"from deal.II", from_deal_ii}});
}
