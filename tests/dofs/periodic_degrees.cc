// After make_periodic(), opposite faces take one degree, so mixed degrees reproduce a periodic
// polynomial.

#include "both_dimensions.h"

template <int dim>
void
check_mixed_degrees(PolygonalTriangulation<dim> &mesh)
{
  colorize(mesh);
  const ScalarFunctionFromFunctionObject<dim> exact(
    [](const Point<dim> &x) { return x[dim - 1] * x[dim - 1]; });
  const Functions::ConstantFunction<dim> rhs(-2);
  DiffusionEquation<dim>                 equation;
  equation.rhs       = &rhs;
  equation.dirichlet = {{2 * dim - 2, &exact}, {2 * dim - 1, &exact}};
  for (unsigned int d = 0; d + 1 < dim; ++d)
    PolygonalGridTools::make_periodic(
      mesh, equation.periodic.emplace_back(PeriodicBoundaries{2 * d, 2 * d + 1, d}));
  PolygonalDoFHandler<dim> dofs(mesh);
  distribute_random_degrees(dofs, 2, 5);
  Solution u(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  solve_diffusion(dofs, equation, u);
  check_below(l2_error(dofs, u, exact), 1e-9, "the polynomial");
  print(dim, "D: ", dofs.n_dofs(), " DoFs");
}

void
test()
{
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 60);
  check_mixed_degrees(mesh);
  Solid solid(MPI_COMM_WORLD);
  PolygonalGridGenerator::cubes(solid, 64);
  check_mixed_degrees(solid);
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
