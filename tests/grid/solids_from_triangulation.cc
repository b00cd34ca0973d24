// deal.II's meshes in space become polyhedra that fit, with hanging faces and edges, agglomerated,
// and across ranks.

#include <deal.II/distributed/shared_tria.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_tools.h>

#include "solid_meshes.h"

void
check_adapted(const std::string      &name,
              const Triangulation<3> &triangulation,
              const double            volume  = 1,
              const double            surface = 6)
{
  Solid mesh(MPI_COMM_WORLD);
  PolygonalGridAdaptor::adapt(triangulation, mesh);
  check_filling(mesh, volume, surface);
  check(mesh.n_global_vertices() + mesh.n_global_faces() ==
          1 + mesh.n_global_lines() + mesh.n_global_active_cells(),
        "Euler's formula");
  print(name, ": ", describe(mesh));
}

void
refine_at_random(Triangulation<3> &triangulation)
{
  GridGenerator::subdivided_hyper_cube(triangulation, 3);
  for (unsigned int round = 0; round < 2; ++round)
    {
      for (const auto &cell : triangulation.active_cell_iterators())
        if (std::sin(997 * (cell->center() * Point<3>(1, 2.3, 4.1))) > 0.9)
          cell->set_refine_flag();
      triangulation.execute_coarsening_and_refinement();
    }
}

/// Diagonals would cross in these layers. The ranks must agree on the faces that become fans.
void
check_thin_warped_layers()
{
  parallel::shared::Triangulation<3> layers(MPI_COMM_WORLD);
  GridGenerator::subdivided_hyper_rectangle(layers, {2, 2, 9}, {0, 0, 0}, {1, 1, 0.09});
  GridTools::transform(
    [](const Point<3> &x) {
      return Point<3>(
        x[0] + 0.0002 * std::cos(100 * numbers::PI * x[2]) * x[1], x[1], x[2] + x[0] * x[1]);
    },
    layers);
  Solid mesh(MPI_COMM_WORLD);
  PolygonalGridAdaptor::adapt(layers, mesh);
  const MeshStatistics statistics = PolygonalGridTools::statistics(mesh);
  check(mesh.n_global_vertices() + mesh.n_global_faces() ==
          mesh.n_global_lines() + mesh.n_global_active_cells() + 1,
        "Euler's formula for the layers");
  check(statistics.min_measure > 0.002 && statistics.max_measure < 0.003,
        "the layers keep their volumes");
}

void
test()
{
  check_thin_warped_layers();
  // The warnings belong to the output, in their places.
  std::cerr.rdbuf(std::cout.rdbuf());
  Triangulation<3> graded, random, tetrahedra, distorted, ball;
  make_graded_cube(graded);
  check_adapted("graded", graded);
  refine_at_random(random);
  check_adapted("random", random);
  parallel::shared::Triangulation<3> shared(MPI_COMM_WORLD,
                                            Triangulation<3>::none,
                                            true,
                                            parallel::shared::Triangulation<3>::partition_zorder);
  refine_at_random(shared);
  check_adapted("random", shared);
#ifdef DEAL_II_WITH_P4EST
  parallel::distributed::Triangulation<3> distributed(MPI_COMM_WORLD);
  refine_at_random(distributed);
  Solid from_forest(MPI_COMM_WORLD);
  PolygonalGridAdaptor::adapt(distributed, from_forest);
  check_filling(from_forest, 1, 6);
  check(from_forest.n_global_vertices() + from_forest.n_global_faces() ==
          1 + from_forest.n_global_lines() + distributed.n_global_active_cells(),
        "Euler's formula");
#endif
  GridGenerator::subdivided_hyper_cube_with_simplices(tetrahedra, 2);
  check_adapted("tetrahedra", tetrahedra);

  Triangulation<3> wedge, pyramid, anisotropic;
  GridGenerator::reference_cell(wedge, ReferenceCells::Wedge);
  check_adapted("a wedge", wedge, 0.5, 3 + std::sqrt(2.));
  GridGenerator::reference_cell(pyramid, ReferenceCells::Pyramid);
  check_adapted("a pyramid", pyramid, 4. / 3, 4 + 4 * std::sqrt(2.));
  GridGenerator::subdivided_hyper_cube(anisotropic, 2);
  anisotropic.begin_active()->set_refine_flag(RefinementCase<3>::cut_x);
  std::next(anisotropic.begin_active(), 2)->set_refine_flag(RefinementCase<3>::cut_z);
  anisotropic.execute_coarsening_and_refinement();
  check_adapted("anisotropic", anisotropic);

  GridGenerator::subdivided_hyper_cube(distorted, 3);
  GridTools::distort_random(0.2, distorted);
  distorted.begin_active()->set_refine_flag();
  distorted.execute_coarsening_and_refinement();
  check_adapted("warped", distorted);

  Solid mesh(MPI_COMM_WORLD);
  for (unsigned int seed = 0; seed < 3; ++seed)
    {
      make_polycubes(mesh, 4, seed);
      check_filling(mesh, 1, 6);
      print("polycubes: ", describe(mesh));
    }

  GridGenerator::hyper_ball(ball);
  ball.refine_global(1);
  PolygonalGridAdaptor::adapt(ball, mesh);
  check_close(PolygonalGridTools::statistics(mesh).volume,
              4 * numbers::PI / 3,
              1e-7,
              "the volume of the ball");
  PolygonalGridAdaptor::adapt(ball, mesh, CurvedEdges::straighten);
  check_close(PolygonalGridTools::statistics(mesh).volume / GridTools::volume(ball),
              1,
              0.1,
              "the volume of the straightened ball over deal.II's");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
