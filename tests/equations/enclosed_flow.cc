// A net flux into an enclosed flow is refused whatever the body force, and one cell is a mesh too.

#include "flow_problems.h"

template <int dim>
void
check_net_flux()
{
  PolygonalTriangulation<dim> mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 20);
  PolygonalDoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(stokes_pair<dim>(2));
  Solution solution;
  for (const double speed : {1., 1e-3})
    for (const double gravity : {0., 1e4, 1e7})
      {
        const ComponentFunction<dim> force(
          dim, [&](const Point<dim> &, const unsigned int c) { return c == 1 ? -gravity : 0; }),
          inflow(dim,
                 [&](const Point<dim> &x, const unsigned int c) {
                   return c == 0 ? speed * (1 - x[0]) : 0;
                 }),
          shear(dim, [&](const Point<dim> &x, const unsigned int c) {
            return c == 0 ? speed * x[1] : 0;
          });
        StokesEquation<dim> equation;
        equation.rhs          = &force;
        equation.dirichlet[0] = &inflow;
        check_refused([&] { solve_flow(dofs, equation, solution); }, "net flux");
        equation.dirichlet[0] = &shear;
        solve_flow(dofs, equation, solution, 1e-8);
      }
}

template <int dim>
void
check_one_cell(const unsigned int degree)
{
  PolygonalTriangulation<dim> mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 1);
  PolygonalDoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(stokes_pair<dim>(degree));
  ExactFlow<dim> exact;
  exact.degree = static_cast<int>(degree);
  Solution solution;
  solve_flow(dofs, exact.equation(), solution);
  const FlowErrors errors = flow_errors(dofs, solution, exact, PressureLevel::floating);
  check_below(errors.velocity + errors.pressure,
              1e-9,
              concat("one cell at degree ", degree, " in ", dim, 'D'));
  check_below(
    std::abs(VEMVectorTools::compute_mean_value(dofs, solution, dim)), 1e-10, "its mean pressure");
}

void
test()
{
  check_net_flux<2>();
  check_net_flux<3>();
  for (const unsigned int degree : {2, 3, 4})
    {
      check_one_cell<2>(degree);
      check_one_cell<3>(degree);
    }
  print("net fluxes are refused, and single cells are solved");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
