// Triangles and quadrilaterals get four children of their own kind.

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_tools.h>

#include <dealvem/grid/grid_adaptor.h>

#include "grid/halving.h"
#include "tests.h"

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
      PolygonalGridAdaptor::adapt(*source, mesh, CurvedEdges::straighten);
      check_halving(mesh,
                    source == &triangles ? 1 + 1e-12 : 1.15,
                    source == &triangles ? 1 + 1e-12 : 1.3,
                    "cells from deal.II");
      const MeshStatistics after = PolygonalGridTools::statistics(mesh);
      check(after.min_vertices_per_cell == source->begin_active()->n_vertices() &&
              after.max_vertices_per_cell == after.min_vertices_per_cell &&
              mesh.n_global_active_cells() == source->n_active_cells() << 8,
            "each cell has four children of its kind");
      print(source->n_active_cells(),
            " cells become ",
            mesh.n_global_active_cells(),
            " with ",
            after.max_vertices_per_cell,
            " vertices each");
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, triangles_and_quadrilaterals_keep_their_kind);
}
