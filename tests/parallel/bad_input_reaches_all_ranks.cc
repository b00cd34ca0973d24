// Bad input that one rank meets is refused by all.

#include "tests.h"

void
errors_reach_all_ranks()
{
  Mesh mesh(MPI_COMM_WORLD);
  show_refusal([&] { PolygonalGridIn::read(mesh, "missing.off"); }, "cannot open");
  PolygonalGridGenerator::squares(mesh, 64);
  const ScalarFunction bad_corner(
    [](const Point<2> &x) { return x[0] > 0.9 && x[1] < 0.1 ? std::nan("") : 1; });
  const WaveSolution wave;
  check_refused(
    [&] { solve_and_compare(mesh, FE_VEM<2>(2), poisson(mesh, bad_corner, wave), wave); },
    "right-hand side is NaN");
  check_refused(
    [&] { solve_and_compare(mesh, FE_VEM<2>(2), poisson(mesh, wave, bad_corner), wave); },
    "Dirichlet value is NaN");
  Handler dofs(mesh);
  // With 64-bit global indices, the local ones are those that end.
  check_refused([&] { dofs.distribute_dofs(FE_VEM<2>(16, 2000000)); }, "32-bit indices");
  print("all ranks refuse NaN data on one of ",
        mesh.n_global_active_cells(),
        " cells, and too many DoFs");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, errors_reach_all_ranks);
}
