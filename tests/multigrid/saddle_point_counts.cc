// GMRES to 1e-8 takes at most 40 iterations in the plane and 60 in space, whatever the size, the
// degree and Poisson's ratio. Long channels, jumps, time steps and convection do not spoil that.

#include "flow_problems.h"

template <int dim>
unsigned int
count(const PolygonalTriangulation<dim> &mesh,
      const unsigned int                 degree,
      StokesEquation<dim>                equation = {})
{
  const VectorFunctionFromScalarFunctionObject<dim> force(
    [](const Point<dim> &x) { return x[1] * x[1]; }, 0, dim);
  const Functions::ZeroFunction<dim> wall(dim);
  equation.rhs          = &force;
  equation.dirichlet[0] = &wall;
  PolygonalDoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(stokes_pair<dim>(degree));
  Solution solution;
  return solve_flow(dofs, equation, solution, 1e-8);
}

unsigned int
count_for_oseen(const double alpha, const double wind)
{
  Mesh mesh;
  PolygonalGridGenerator::voronoi(mesh, 250);
  Handler dofs(mesh);
  dofs.distribute_dofs(stokes_pair<2>(2));
  const ExactFlow<2> exact;
  OseenWorker<2>     worker(dofs.get_fe(), exact);
  worker.alpha = alpha;
  worker.wind  = Point<2>(wind, wind / 3);
  AffineConstraints<double> constraints;
  VEMMatrixTools::make_constraints(dofs, exact.equation(), constraints);
  CondensedSystem<2> system;
  system.reinit(dofs, constraints);
  system.assemble(worker);
  Solution solution(dofs.locally_owned_dofs(), dofs.locally_relevant_dofs(), MPI_COMM_SELF);
  const unsigned int n_iterations = solve_saddle_point(system, solution, 1e-8);
  check_below(flow_errors(dofs, solution, exact, PressureLevel::floating).velocity,
              0.02,
              "the velocity's error");
  return n_iterations;
}

void
test()
{
  Mesh mesh;
  PolygonalGridGenerator::voronoi(mesh, 1000);
  for (const unsigned int degree : {2, 4, 6})
    show_count(count(mesh, degree), 40, concat("1,000 cells, p = ", degree));
  const ScalarFunction inclusion([](const Point<2> &x) {
    return x.distance({0.4, 0.5}) < 0.2 ? 1e4 : 1;
  });
  StokesEquation<2>    equation;
  equation.viscosity = &inclusion;
  show_count(count(mesh, 2, equation), 60, "a stiff inclusion");
  colorize(mesh);
  for (const double nu : {0.3, 0.49, 0.49999})
    {
      const Functions::ConstantFunction<2> inverse_lambda((1 - 2 * nu) / (2 * nu));
      equation                 = {};
      equation.compressibility = &inverse_lambda;
      show_count(count(mesh, 3, equation), 40, concat("a cantilever with nu = ", nu));
    }
  PolygonalGridGenerator::voronoi(mesh, 10000);
  equation        = {};
  equation.stress = ViscousStress::gradient;
  show_count(count(mesh, 2), 40, "10,000 cells");
  show_count(count(mesh, 2, equation), 40, "the same with the vector Laplacian");
  PolygonalGridGenerator::voronoi(
    mesh, PolygonalDomain<2>{{{0, 0}, {50, 0}, {50, 1}, {0, 1}}}, 1000);
  show_count(count(mesh, 2), 40, "a long channel");
  PolygonalGridGenerator::distorted(mesh, Family::kershaw, 24, 3);
  show_count(count(mesh, 3), 40, "Kershaw's mesh");
  show_count(count_for_oseen(1e5, 0), 40, "a short time step");
  show_count(count_for_oseen(0, 200), 40, "convection");

  Solid solid;
  PolygonalGridGenerator::voronoi(solid, 300);
  show_count(count(solid, 2), 60, "polyhedra");
  PolygonalGridGenerator::cubes(solid, 1331);
  show_count(count(solid, 3), 60, "cubes");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
