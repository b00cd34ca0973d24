// The velocity converges with the order p in H1 and the pressure in L2, and the projected
// divergence is zero. That holds with a variable viscosity, on curved edges, and for rubber.

#include "flow_problems.h"

template <int dim>
void
check_orders(const std::string    &name,
             const ExactFlow<dim> &exact,
             const unsigned int    degree,
             const unsigned int    n_cells,
             void (*generate)(PolygonalTriangulation<dim> &,
                              std::uint64_t,
                              const VoronoiOptions<dim> &))
{
  std::array<FlowErrors, 2> errors = {};
  for (unsigned int level = 0; level < 2; ++level)
    {
      PolygonalTriangulation<dim> mesh;
      generate(mesh, n_cells << (dim * level), {});
      PolygonalDoFHandler<dim> dofs(mesh);
      dofs.distribute_dofs(stokes_pair<dim>(degree));
      Solution solution;
      solve_flow(dofs, exact.equation(), solution);
      // What the interpolated data leak would fix the level of a rubber's pressure.
      if (exact.compressibility > 0)
        VEMVectorTools::add_constant(
          dofs, solution, -VEMVectorTools::compute_mean_value(dofs, solution, dim), dim);
      errors[level] = flow_errors(dofs, solution, exact, PressureLevel::floating);
    }
  // On straight edges, their flux is the only error of the divergence.
  check_below(errors[1].divergence,
              exact.compressibility > 0 ? 1e-4 : 1e-3 * errors[1].velocity,
              "the divergence");
  const double velocity = std::log2(errors[0].velocity / errors[1].velocity),
               pressure = std::log2(errors[0].pressure / errors[1].pressure);
  check_below(degree - 0.3, std::min(velocity, pressure), name + ": the orders");
  print(name, ", p = ", degree, ": orders ", decimals(velocity, 1), " and ", decimals(pressure, 1));
}

// With walls at rest, nothing leaks.
template <int dim>
void
check_divergence(const unsigned int degree)
{
  PolygonalTriangulation<dim> mesh;
  PolygonalGridGenerator::voronoi(mesh, dim == 2 ? 50 : 10);
  PolygonalDoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(stokes_pair<dim>(degree));
  const ExactFlow<dim>               exact;
  const Functions::ZeroFunction<dim> wall(dim);
  StokesEquation<dim>                equation = exact.equation();
  equation.dirichlet[0]                       = &wall;
  Solution solution;
  solve_flow(dofs, equation, solution);
  check_below(flow_errors(dofs, solution, exact, PressureLevel::floating).divergence,
              1e-12,
              "the divergence");
  check_close(
    VEMVectorTools::compute_mean_value(dofs, solution, dim), 0, 1e-12, "the mean pressure");
}

void
test()
{
  ExactFlow<2> plain, viscous, rubber;
  viscous.growth         = 3;
  rubber.compressibility = 1e-5;
  for (unsigned int degree = 2; degree <= 5; ++degree)
    {
      check_orders<2>("square", plain, degree, 40, PolygonalGridGenerator::voronoi);
      check_orders<2>(
        "disk, variable viscosity", viscous, degree, 60, PolygonalGridGenerator::disk);
      check_divergence<2>(degree);
    }
  check_orders<2>("rubber", rubber, 3, 40, PolygonalGridGenerator::voronoi);
  const ExactFlow<3> solid;
  for (const unsigned int degree : {2, 3})
    {
      check_orders<3>("cube", solid, degree, 14, PolygonalGridGenerator::voronoi);
      check_divergence<3>(degree);
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
