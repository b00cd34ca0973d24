// A plate of aspect 100 with one cell through its thickness bends as well as with FE_Q. A thin
// layer that is sheared between two walls, a solid or a fluid, is as accurate as a thick one.

#include "cantilever.h"
#include "flow_problems.h"

/// The built-in equation, with the same modulus as the @p plate.
template <int dim>
double
deflection_by_pressure(const Cantilever<dim>             &plate,
                       const PolygonalTriangulation<dim> &mesh,
                       const unsigned int                 degree)
{
  std::vector<double> down(dim);
  down.back() = 1;
  const Functions::ConstantFunction<dim> weight(down), wall(0., dim),
    kappa((1 - 2 * plate.poisson_ratio) / (2 * plate.poisson_ratio));
  StokesEquation<dim> equation;
  equation.rhs             = &weight;
  equation.compressibility = &kappa;
  equation.dirichlet[0]    = &wall;
  PolygonalDoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(stokes_pair<dim>(degree));
  Solution solution;
  solve_flow(dofs, equation, solution, 1e-6);
  return VEMVectorTools::compute_mean_value(dofs, solution, dim - 1);
}

template <int dim>
void
check_cantilever()
{
  const Cantilever<dim> plate;
  const double          exact   = plate.reference();
  const auto            percent = [exact](const double deflection) {
    return 100 * std::abs(deflection / exact - 1);
  };
  for (const unsigned int degree : {2, 3})
    for (const unsigned int n : {4, 10})
      {
        Triangulation<dim> triangulation;
        plate.make_boxes(triangulation, n, 2);
        PolygonalTriangulation<dim> mesh;
        PolygonalGridAdaptor::adapt(triangulation, mesh);
        const double other    = percent(plate.by_finite_elements(triangulation, degree)),
                     own      = percent(plate.by_virtual_elements(
                       mesh, FE_VEM<dim>(degree, dim), plate.elasticity())),
                     built_in = percent(deflection_by_pressure(plate, mesh, degree));
        print(dim,
              "D, p = ",
              degree,
              ", ",
              n,
              " cells along: ",
              decimals(own, 1),
              "%, built in ",
              decimals(built_in, 1),
              "%, FE_Q ",
              decimals(other, 1),
              '%');
        check_below(std::max(own, built_in), std::max(other, 1.), "the error of the deflection");
      }
  if constexpr (dim == 3)
    {
      Solid mesh;
      mesh.create_triangulation(extruded(
        ground_plan(Pattern::voronoi, 4), 1, [&](const Point<2> &x, const unsigned int level) {
          return Point<3>(x[0], x[1] * plate.width, level * plate.thickness);
        }));
      PolygonalGridTools::set_boundary_ids(
        mesh, SolidFunction([](const Point<3> &x) { return x[0] < 1e-9 ? 0 : 1; }));
      check_below(percent(plate.by_virtual_elements(mesh, FE_VEM<3>(3, 3), plate.elasticity())),
                  1,
                  "Voronoi prisms");
    }
}

/// The largest error in the velocity (sin 2y sin(πz / t), 0, 0), with its value on the whole
/// boundary.
double
shear_error(const double t, const unsigned int degree)
{
  Solid mesh;
  mesh.create_triangulation(
    extruded(ground_plan(Pattern::voronoi, 3), 3, [t](const Point<2> &x, const unsigned int level) {
      return Point<3>(x[0], x[1], level * t / 3);
    }));
  const auto profile = [t](const Point<3> &x) {
    return std::sin(2 * x[1]) * std::sin(numbers::PI * x[2] / t);
  };
  const ComponentFunction<3> velocity(
    4, [&](const Point<3> &x, const unsigned int c) { return c == 0 ? profile(x) : 0; }),
    force(3, [&](const Point<3> &x, const unsigned int c) {
      return (4 + std::pow(numbers::PI / t, 2)) * velocity.value(x, c);
    });
  const Functions::ConstantFunction<3> kappa(1.);
  StokesEquation<3>                    equation;
  equation.rhs             = &force;
  equation.compressibility = &kappa;
  equation.dirichlet[0]    = &velocity;
  SolidHandler dofs(mesh);
  dofs.distribute_dofs(stokes_pair<3>(degree));
  Solution solution;
  solve_flow(dofs, equation, solution, 1e-9);
  return VEMVectorTools::compute_error(
           dofs,
           solution,
           velocity,
           VectorTools::L2_norm,
           dofs.get_fe().component_mask(FEValuesExtractors::Vector(0))) /
         std::sqrt(t);
}

void
test()
{
  check_cantilever<2>();
  check_cantilever<3>();
  for (const unsigned int degree : {2, 3})
    {
      const double ratio = shear_error(1e-3, degree) / shear_error(1, degree);
      print("shear at p = ", degree, ": thin / round ", decimals(ratio, 1));
      check_below(ratio, 3, "the error in shear");
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
