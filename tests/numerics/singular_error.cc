// The error norm is right next to a singularity.

#include <deal.II/dofs/dof_tools.h>

#include "tests.h"

/// ∫ r^(-2/3) over the unit square is 3/2 ∫ sec^(4/3) θ from 0 to π/4.
void
singular_error()
{
  Mesh mesh;
  PolygonalGridGenerator::squares(mesh, 4);
  Handler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<2>(1));
  const QGauss<1> gauss(20);
  double          expected = 0;
  for (unsigned int q = 0; q < gauss.size(); ++q)
    expected += 1.5 * numbers::PI_4 * gauss.weight(q) *
                std::pow(std::cos(numbers::PI_4 * gauss.point(q)[0]), -4. / 3);
  const ScalarFunction singular([](const Point<2> &x) { return std::pow(x.norm(), -1. / 3); });
  const double         norm = VEMVectorTools::compute_error(
    dofs, Vector<double>(dofs.n_dofs()), singular, VectorTools::L2_norm);
  check_close(norm, std::sqrt(expected), 1e-4, "the norm");
  print("the norm is ", decimals(norm, 3));
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, singular_error);
}
