// Polynomials of the degree are solved for exactly on polyhedra: non-convex, thin, in any unit, and
// with mixed degrees.

#include <deal.II/grid/grid_generator.h>

#include "solid_problems.h"

void
check_degrees(const std::string               &name,
              const Solid                     &mesh,
              const std::vector<unsigned int> &degrees,
              const double                     length = 1,
              const Point<3>                  &origin = {})
{
  SolidHandler dofs(mesh);
  for (const unsigned int degree : degrees)
    {
      dofs.distribute_dofs(FE_VEM<3>(degree));
      check_below(patch_test_error(dofs, static_cast<int>(degree), length, origin),
                  1e-9,
                  concat("the error on ", name, " at degree ", degree));
      print(name, ", degree ", degree, ": ", dofs.n_dofs(), " DoFs");
    }
}

void
test()
{
  Solid mesh;
  PolygonalGridGenerator::voronoi(mesh, 6, {3, 0});
  check_degrees("random Voronoi", mesh, {1, 2, 3, 4, 5, 6, 8});
  PolygonalGridGenerator::cubes(mesh, 8);
  check_degrees("cubes", mesh, {7, FE_VEM<3>::max_degree});
  for (const double length : {1., 1e-6, 1e6})
    {
      make_polycubes(mesh, 3, 1);
      const Point<3> origin = length * Point<3>(30, -20, 10);
      PolygonalGridTools::transform(
        [&](const Point<3> &x) {
          return origin + length * Point<3>(0.8 * x[0] + 0.6 * x[1],
                                            0.8 * x[1] - 0.6 * x[0],
                                            x[2] + 0.2 * x[0]);
        },
        mesh);
      check_degrees(concat("polycubes of size ", length),
                    mesh,
                    length == 1 ? std::vector<unsigned int>{1, 2, 3, 4, 5, 6} :
                                  std::vector<unsigned int>{1, 3, 6},
                    length,
                    origin);
    }
  PolygonalGridGenerator::voronoi(mesh, 8);
  PolygonalGridTools::transform(
    [](const Point<3> &x) { return Point<3>(x[0], x[1], 0.3 * x[0] + 1e-3 * x[2]); }, mesh);
  check_degrees("a tilted plate", mesh, {1, 2, 4});

  make_prism(mesh, {{0, 0}, {1, 0}, {1, 0.03}, {0.03, 0.03}, {0.03, 1}, {0, 1}});
  check_degrees("a thin L", mesh, {2, 6});
  make_prism(mesh, {{0, 0}, {1, 0}, {1, 1 - 1e-9}, {1 - 1e-9, 1}, {0, 1}});
  check_degrees("a sliver face", mesh, {1, 5});

  Triangulation<3> cubes;
  GridGenerator::subdivided_hyper_cube(cubes, 3);
  std::vector<unsigned int> labels(27);
  labels[13] = 1;
  PolygonalGridAdaptor::agglomerate(cubes, labels, mesh);
  check_degrees("a cell inside another", mesh, {1, 3});

  Triangulation<3> graded;
  make_graded_cube(graded);
  PolygonalGridAdaptor::adapt(graded, mesh);
  SolidHandler dofs(mesh);
  for (unsigned int lowest = 1; lowest < 4; ++lowest)
    {
      distribute_random_degrees(dofs, lowest, lowest + 2);
      check_below(
        patch_test_error(dofs, static_cast<int>(lowest)), 1e-9, "the error with mixed degrees");
      print("hanging faces, degrees from ", lowest, ": ", dofs.n_dofs(), " DoFs");
    }
  SolidHandler uniform(mesh);
  for (const Moments moments : {Moments::orthonormal, Moments::monomial})
    for (const Stabilization stabilization : {Stabilization::dof_by_dof, Stabilization::diagonal})
      {
        uniform.distribute_dofs(FE_VEM<3>(3, 1, {moments, stabilization}));
        check_below(patch_test_error(uniform, 3), 1e-9, "the error with other options");
      }
  show_refusal([] { FE_VEM<3>(2, 1, {Moments::scaled, Stabilization::auxiliary}); }, "plane");
  show_refusal(
    [] {
      FE_VEM<2>(2, 1, {Moments::scaled, Stabilization::weighted});
    },
    "three dimensions");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
