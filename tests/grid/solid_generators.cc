// The generators in space fill their domains with cells that fit, and give the same mesh on any
// number of ranks.

#include "solid_meshes.h"

void
check_ball(const std::string                  &name,
           const std::function<void(Solid &)> &generate,
           const double                        volume,
           const double                        surface)
{
  Solid mesh(MPI_COMM_WORLD), serial;
  generate(mesh);
  generate(serial);
  check_filling(mesh, volume, surface);
  check(mesh.n_global_vertices() + mesh.n_global_faces() ==
          1 + mesh.n_global_lines() + mesh.n_global_active_cells(),
        "Euler's formula");
  check(describe(mesh) == describe(serial), "the same counts on one rank");
  std::map<std::uint64_t, Point<3>> centers;
  for (const auto &cell : serial.active_cell_iterators())
    centers[cell->global_active_cell_index()] = cell->center();
  for (const auto &cell : mesh.active_cell_iterators())
    check(centers.at(cell->global_active_cell_index()).distance(cell->center()) < 1e-14 &&
            cell->point_inside(cell->center()),
          "the same cell on one rank");
  print(name, ": ", describe(mesh));
}

void
test()
{
  using namespace PolygonalGridGenerator;
  check_ball(
    "cubes", [](Solid &mesh) { cubes(mesh, 125); }, 1, 6);
  check_ball(
    "Fichera", [](Solid &mesh) { fichera(mesh, 56); }, 7, 24);
  for (const unsigned int n : {1, 2, 9, 300})
    check_ball(
      "Lloyd", [n](Solid &mesh) { voronoi(mesh, n); }, 1, 6);
  for (unsigned int seed = 1; seed < 4; ++seed)
    check_ball(
      "random",
      [seed](Solid &mesh) {
        voronoi(mesh, 150, {seed, 0});
      },
      1,
      6);
  const ScalarFunctionFromFunctionObject<3> density(
    [](const Point<3> &point) { return std::exp(4 * point[2]); });
  check_ball(
    "graded",
    [&](Solid &mesh) {
      voronoi(mesh, 100, {0, 5, &density});
    },
    1,
    6);
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
