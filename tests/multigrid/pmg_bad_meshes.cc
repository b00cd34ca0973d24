// The count stays low on badly shaped cells.

#include "tests.h"

void
bad_meshes()
{
  Mesh mesh;
  for (const auto &[family, n_blocks, level] : {std::tuple(Family::jenga, 8, 9),
                                                {Family::slices, 8, 6},
                                                {Family::u_like, 4, 12},
                                                {Family::u_like, 16, 1},
                                                {Family::kershaw, 60, 2},
                                                {Family::kershaw, 36, 20}})
    {
      PolygonalGridGenerator::distorted(mesh, family, n_blocks, level);
      for (const unsigned int degree : {2, 4, 8})
        show_count(
          solve_unit_load(mesh, FE_VEM<2>(degree)).n_iterations,
          30,
          concat("the count for family ", static_cast<int>(family), " at degree ", degree));
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, bad_meshes);
}
