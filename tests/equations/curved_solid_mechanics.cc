// Solids and flows between curved walls: Lamé's sphere, slip walls, water at rest, and orders.

#include <dealvem/numerics/results.h>

#include "curved_solids.h"
#include "flow_problems.h"

struct SolvedForm
{
  SolvedForm(const Solid &mesh, const FE_VEM<3> &fe, const VEMForm<3> &form)
    : dofs(mesh)
  {
    dofs.distribute_dofs(fe);
    solution.reinit(
      dofs.locally_owned_dofs(), dofs.locally_relevant_dofs(), mesh.get_communicator());
    report = solve(dofs, form, solution);
    check(report.history.status == SolveStatus::converged,
          "the solver converges: " + report.failure);
    results.emplace(dofs, form, solution);
  }

  double
  error(const Function<3> &exact) const
  {
    return VEMVectorTools::compute_error(
      dofs,
      solution,
      exact,
      VectorTools::L2_norm,
      dofs.get_fe().component_mask(FEValuesExtractors::Vector(0)));
  }

  SolidHandler                 dofs;
  Solution                     solution;
  VEMSolverReport              report;
  std::optional<VEMResults<3>> results;
};

/// A free steel sphere with a pressure inside, in SI units.
void
check_lame()
{
  constexpr double pressure = 1e7, inner = 0.99;
  Solid            mesh(MPI_COMM_WORLD);
  make_shell(mesh, ShellCells::prisms, 4, 1, inner);
  VEMForm<3> form;
  form.add_solid(210e9, 0.3);
  form.add_boundary_pressure(0, pressure);
  const SolvedForm solved(mesh, FE_VEM<3>(4, 3), form);
  check(solved.report.free_motions.size() == 6, "the sphere is free");

  const double          mean = pressure / (std::pow(inner, -3) - 1);
  std::vector<Point<3>> points;
  for (const double share : {0., 0.3, 1.})
    for (const Point<3> &direction :
         {Point<3>(0.36, 0.48, 0.8), Point<3>(-0.6, 0, 0.8), Point<3>(0, 1, 0)})
      points.push_back((inner + share * (1 - inner)) * direction);
  double     error  = 0;
  const auto states = solved.results->evaluate(points);
  for (unsigned int k = 0; k < points.size(); ++k)
    {
      const double                r = points[k].norm();
      const SymmetricTensor<2, 3> exact =
        mean * ((1 + 0.5 / std::pow(r, 3)) * unit_symmetric_tensor<3>() -
                1.5 / std::pow(r, 5) * symmetrize(outer_product(points[k], points[k])));
      error = std::max(error, (states[k].value().stress - exact).norm() / exact.norm());
    }
  check_below(error, 1e-3, "the error of Lamé's stresses");
  print("Lamé's sphere of ",
        name_of(ShellCells::prisms),
        " from r = ",
        inner,
        ": stresses within 0.1%");
}

/// The inner sphere turns, and a slip wall outside lets all turn with it.
void
check_rotation_within_slip_wall()
{
  const ComponentFunction<3> rotation(4, [](const Point<3> &x, const unsigned int c) {
    return c < 3 ? cross_product_3d(Point<3>(1, 2, 3), x)[c] : 0;
  });
  std::vector<double>        errors;
  for (const unsigned int n : {2, 4})
    {
      Solid mesh(MPI_COMM_WORLD);
      make_shell(mesh, ShellCells::prisms, n, n / 2);
      VEMForm<3> form;
      form.add_elasticity(0., 1.);
      form.add_pressure(FEValuesExtractors::Vector(0), FEValuesExtractors::Scalar(3), 0.);
      form.add_dirichlet(0, rotation, FEValuesExtractors::Vector(0));
      form.add_slip(1);
      const SolvedForm solved(mesh, stokes_pair<3>(2), form);
      errors.push_back(solved.error(rotation));
      check_close(solved.results->compute_boundary_totals().at(1).flux,
                  0,
                  1e-3 / n / n,
                  "the flow through a slip wall");
    }
  check_below(errors[1], std::min(1e-3, errors[0] / 6), "the drag of a slip wall");
  print("a rotation within a slip wall: log10 of the errors ",
        log10_of(errors[0]),
        ' ',
        log10_of(errors[1]));
}

/// Water under gravity, between walls on which it sticks or @p slips.
void
check_water_at_rest(const std::string &name, const Solid &mesh, const bool slips)
{
  const FEValuesExtractors::Vector velocity(0);
  VEMForm<3>                       form;
  form.add_elasticity(0., 1e-3);
  form.add_pressure(velocity, FEValuesExtractors::Scalar(3), 0.);
  form.add_load(Tensor<1, 3>({0, 0, -9810}), velocity);
  if (slips)
    form.add_slip(0);
  else
    form.add_dirichlet(0, Tensor<1, 3>(), velocity);
  form.add_boundary_pressure(1, [](const Point<3> &x) { return 1e5 - 9810 * x[2]; });
  form.add_normal_flow(1);
  const SolvedForm solved(mesh, stokes_pair<3>(2), form);
  check_below(
    solved.results->summarize().max_magnitude.value, 1e-3, "the speed of water at rest in " + name);
  print("water is at rest in ", name, slips ? ", with a slip wall" : "");
}

/// A film of thickness t on the unit sphere has Nusselt's speed g t² sin θ / 2μ at its surface.
void
check_film()
{
  constexpr double                 thickness = 1e-3;
  const FEValuesExtractors::Vector velocity(0);
  Solid                            mesh(MPI_COMM_WORLD);
  make_shell(mesh, ShellCells::hexahedra, 4, 1, 1 - thickness);
  VEMForm<3> form;
  form.add_elasticity(0., 1.);
  form.add_pressure(velocity, FEValuesExtractors::Scalar(3), 0.);
  form.add_load(Tensor<1, 3>({0, 0, -2 / (thickness * thickness)}), velocity);
  form.add_dirichlet(0, Tensor<1, 3>(), velocity);
  const ComponentFunction<3> nusselt(4, [](const Point<3> &x, const unsigned int c) {
    const double depth = (1 - x.norm()) / thickness;
    return c < 3 ? (1 - depth * depth) * (x[2] * x[c] / x.square() - (c == 2 ? 1 : 0)) : 0;
  });
  const SolvedForm           solved(mesh, stokes_pair<3>(2), form);
  const double error = solved.error(nusselt) / std::sqrt(4 * numbers::PI * thickness * 16 / 45);
  check_below(error, 0.05, "the error of a film's velocity");
  print("a film flows down a sphere");
}

void
check_stokes_orders()
{
  ExactFlow<3> exact;
  exact.length = 2;
  for (const unsigned int degree : {2, 3})
    {
      std::vector<FlowErrors> errors;
      for (const unsigned int n : {2, 4})
        {
          Solid mesh(MPI_COMM_WORLD);
          make_shell(mesh, ShellCells::hexahedra, n, n / 2);
          StokesEquation<3> equation = exact.equation();
          equation.dirichlet[1]      = equation.dirichlet[0];
          SolvedForm solved(mesh, stokes_pair<3>(degree), equation);
          solved.solution.update_ghost_values();
          errors.push_back(
            flow_errors(solved.dofs, solved.solution, exact, PressureLevel::floating));
        }
      const double order = std::log2(errors[0].velocity / errors[1].velocity);
      check(order > degree - 0.3 &&
              std::log2(errors[0].pressure / errors[1].pressure) > degree - 0.3,
            concat("the orders of Stokes flow: ", order));
      print("Stokes, p = ", degree, ": order ", decimals(order, 1), " in H1");
    }
}

void
test()
{
  check_lame();
  check_rotation_within_slip_wall();
  Solid mesh(MPI_COMM_WORLD);
  make_shell(mesh, ShellCells::hexahedra, 2, 1);
  for (const bool slips : {false, true})
    check_water_at_rest("a shell", mesh, slips);
  make_shell(mesh, ShellCells::hexahedra, 3, 2, 0.97);
  for (const bool slips : {false, true})
    check_water_at_rest("thin layers", mesh, slips);
  check_film();
  check_stokes_orders();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
