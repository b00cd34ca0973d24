// Mixed degrees on generated and read meshes give on several ranks what they give on one.

#include "tests.h"

void
compare_wave(const std::string &name, const std::function<void(Mesh &)> &make_mesh)
{
  compare(name, [&](const MPI_Comm comm) {
    const WaveSolution exact;
    Mesh               mesh(comm);
    make_mesh(mesh);
    Handler dofs(mesh);
    distribute_random_degrees(dofs, 1, 3);
    return results_of(dofs, solve_and_compare(dofs, poisson(mesh, exact.rhs, exact), exact));
  });
}

void
meshes()
{
  compare_wave("Voronoi cells", [](Mesh &mesh) { PolygonalGridGenerator::voronoi(mesh, 300); });
  compare_wave("hexagons", [](Mesh &mesh) { PolygonalGridGenerator::hexagons(mesh, 100); });
  compare_wave("two cells", [](Mesh &mesh) { PolygonalGridGenerator::voronoi(mesh, 2); });
  compare_wave("a file", [](Mesh &mesh) {
    PolygonalGridIn::read(mesh, TEST_DATA "/generated/random256.off");
  });
  compare_wave("thin cells",
               [](Mesh &mesh) { PolygonalGridGenerator::distorted(mesh, Family::slices, 3, 4); });
  compare_wave("a hole", [](Mesh &mesh) {
    PolygonalGridGenerator::voronoi(
      mesh, {{{0, 0}, {1, 0}, {1, 1}, {0, 1}}, {{{0.3, 0.3}, {0.7, 0.4}, {0.5, 0.8}}}}, 100);
  });
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, meshes);
}
