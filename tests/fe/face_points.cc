// Point q of a face is the same point from both of its cells.

#include "tests.h"

void
continuous_functions_do_not_jump()
{
  for (unsigned int seed = 0; seed < 4; ++seed)
    {
      Mesh mesh;
      PolygonalGridGenerator::voronoi(mesh, 20, {seed, seed});
      if (seed == 0)
        PolygonalGridGenerator::squares(mesh, 9);
      Handler dofs(mesh);
      distribute_random_degrees(dofs, 1, 2 + seed);
      const TrilinosVector u = random_vector(dofs, seed);
      VEMFaceValues<2>     here(dofs.get_fe_collection(), update_values | update_gradients, {seed}),
        there(here);
      std::vector<double> inside, outside;
      unsigned int        n_points = 0;
      for (const auto &cell : dofs.active_cell_iterators())
        for (const unsigned int f : cell->face_indices())
          if (!cell->at_boundary(f))
            {
              here.reinit(cell, f);
              there.reinit(cell->neighbor(f), cell->face(f));
              check(here.get_quadrature_points() == there.get_quadrature_points(),
                    "the points are the same");
              check_below((here.normal_vector(0) + there.normal_vector(0)).norm(),
                          1e-15,
                          "the sum of the normals");
              here.get_function_values(u, inside);
              there.get_function_values(u, outside);
              for (const unsigned int q : here.quadrature_point_indices())
                check_close(inside[q], outside[q], 1e-14, "the value from the other side");
              n_points += here.n_quadrature_points;
            }
      print(dofs.n_dofs(), " DoFs: no jump at ", n_points, " points");
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, continuous_functions_do_not_jump);
}
