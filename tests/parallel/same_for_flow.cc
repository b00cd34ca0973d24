// A flow on several ranks is the one on a single rank, and takes as many iterations.

#include "flow_problems.h"

template <int dim>
Results
solve_on(const MPI_Comm comm, const unsigned int n_cells)
{
  PolygonalTriangulation<dim> mesh(comm);
  PolygonalGridGenerator::voronoi(mesh, n_cells);
  PolygonalDoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(stokes_pair<dim>(2));
  const VectorFunctionFromScalarFunctionObject<dim> force(
    [](const Point<dim> &x) { return x[1]; }, 0, dim);
  const Functions::ZeroFunction<dim> zero(dim + 1);
  StokesEquation<dim>                equation;
  equation.rhs          = &force;
  equation.dirichlet[0] = &zero;
  Solution     solution;
  const double count = solve_flow(dofs, equation, solution, 1e-10);
  return {1. * dofs.n_dofs(), l2_error(dofs, solution, zero), count};
}

void
test()
{
  for (const unsigned int n_cells : {2, 3500})
    compare(concat(n_cells, " polygons"),
            [&](const MPI_Comm comm) { return solve_on<2>(comm, n_cells); });
  compare("polyhedra", [](const MPI_Comm comm) { return solve_on<3>(comm, 60); });
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
