// A convergence table from refine_global() shows the full order.

#include "tests.h"

void
full_order()
{
  const WaveSolution exact;
  Mesh               mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 20);
  mesh.refine_global(2);
  const Solved coarse =
    solve_and_compare(mesh, FE_VEM<2>(3), poisson(mesh, exact.rhs, exact), exact);
  mesh.refine_global();
  const Solved fine = solve_and_compare(mesh, FE_VEM<2>(3), poisson(mesh, exact.rhs, exact), exact);
  check_close(std::log2(coarse.l2 / fine.l2), 4, 0.2, "the L2 order");
  check_close(std::log2(coarse.h1 / fine.h1), 3, 0.15, "the H1 order");
  print("orders at degree 3: ",
        decimals(std::log2(coarse.l2 / fine.l2), 2),
        " in L2, ",
        decimals(std::log2(coarse.h1 / fine.h1), 2),
        " in H1");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, full_order);
}
