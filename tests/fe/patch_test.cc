// Polynomials are solved for exactly on bad cells, in any units and far from the origin.

#include "tests.h"

void
patch_tests()
{
  for (const Family family : {Family::u_like, Family::jenga, Family::slices})
    for (const auto &[length, shift] : {std::pair(1., 0.), {1e-6, 0.}, {1e6, 0.}, {1., 1000.}})
      {
        Mesh mesh;
        PolygonalGridGenerator::distorted(mesh, family, 2, 3);
        const Point<2> origin(shift, shift);
        PolygonalGridTools::transform(
          [&, scale = length](const Point<2> &x) { return origin + scale * x; }, mesh);
        for (unsigned int degree = 1; degree <= 12; ++degree)
          check_below(
            patch_test_error(mesh, FE_VEM<2>(degree), length, origin),
            1e-9,
            concat("the error at degree ", degree, ", length ", length, ", shift ", shift));
        print("family ",
              static_cast<int>(family),
              ", ",
              mesh.n_active_cells(),
              " cells, length ",
              length,
              ", shift ",
              shift,
              ": errors below 1e-9 up to degree 12");
      }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, patch_tests);
}
