// The paper's projector onto its auxiliary space sees the moments alone.

#include "tests.h"

void
auxiliary_projector()
{
  Mesh mesh;
  PolygonalGridGenerator::voronoi(mesh, 5);
  VEMValues<2> auxiliary(FE_VEM<2>(4), update_values, {0, ValueProjection::auxiliary});
  auxiliary.reinit(mesh.begin_active());
  // The images of the moment DoFs are the orthonormal polynomials, and those of all others are
  // zero.
  for (const unsigned int i : auxiliary.dof_indices())
    {
      double square = 0;
      for (const unsigned int q : auxiliary.quadrature_point_indices())
        square += std::pow(auxiliary.shape_value(i, q), 2) * auxiliary.JxW(q) /
                  mesh.begin_active()->measure();
      check_close(square, i + 6 >= auxiliary.dofs_per_cell ? 1 : 0, 1e-12, "a mean square");
      print("DoF ", i, ": mean square ", decimals(square, 3));
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, auxiliary_projector);
}
