// An exception deep inside a threaded loop reaches the caller.

#include <deal.II/base/multithread_info.h>

#include <set>

#include "tests.h"

void
a_failure_deep_in_a_large_mesh()
{
  Mesh mesh;
  PolygonalGridGenerator::squares(mesh, 5000);
  Handler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<2>(1));
  Vector<double>                   u(dofs.n_dofs());
  const Functions::ZeroFunction<2> zero;
  const ScalarFunction             root([](const Point<2> &x) {
    return std::sqrt(x.distance({0.6, 0.3}) - 0.02);
  });
  check_refused([&] { VEMVectorTools::compute_error(dofs, u, root, VectorTools::L2_norm); },
                "exact solution is NaN");
  check_refused([&] { VEMVectorTools::interpolate(dofs, root, u); }, "NaN");
  check_refused([&] { solve_diffusion(dofs, poisson(mesh, root, zero), u); },
                "right-hand side is NaN");
  print("three tools refuse a NaN on a few of ", mesh.n_active_cells(), " cells");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, a_failure_deep_in_a_large_mesh);
}
