// Adapted, dual and agglomerated meshes from deal.II's triangulations.

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_description.h>

#include <dealvem/grid/grid_adaptor.h>

#include "grid/covering.h"
#include "tests.h"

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
      print("adapted: ", describe(mesh), "; its dual: ", describe(dual));
      PolygonalGridAdaptor::agglomerate(*source, has_metis ? 7 : 1, mesh);
      check_covers(mesh, 1, 4, 0);
      check_below(patch_test_error(mesh, FE_VEM<2>(3)), 1e-11, "the error on agglomerates");
    }

  Triangulation<2> nine;
  GridGenerator::subdivided_hyper_cube(nine, 3);
  const std::vector<unsigned int> ring    = {4, 4, 4, 4, 1, 4, 4, 4, 4},
                                  stripes = {2, 1, 2, 2, 1, 2, 2, 1, 2};
  show_refusal(
    [&] {
      PolygonalGridAdaptor::agglomerate(
        nine, ring, mesh, PolygonalGridAdaptor::InvalidAgglomerates::refuse);
    },
    "label 4 has a hole");
  show_refusal(
    [&] {
      PolygonalGridAdaptor::agglomerate(
        nine, stripes, mesh, PolygonalGridAdaptor::InvalidAgglomerates::refuse);
    },
    "label 2 is disconnected");
  for (const std::vector<unsigned int> &labels : {ring, stripes})
    {
      check(PolygonalGridAdaptor::agglomerate(nine, labels, mesh).size() == 3,
            "an invalid agglomerate is split");
      print("split: ", describe(mesh));
      check_covers(mesh, 1, 4, 0);
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, from_deal_ii);
}
