// In SI units one quantity may be tiny beside another. solve() gets each right on its own scale,
// and says where round-off prevents that.

#include "flow_problems.h"

const FEValuesExtractors::Vector velocity(0);
constexpr double                 viscosity = 1e-3;

struct Outcome
{
  VEMSolverReport report;
  /// Of the x-component at one point, relative to the expected value.
  double error;
};

Outcome
run(const Handler     &dofs,
    const VEMForm<2>  &form,
    const Point<2>    &point,
    const double       expected,
    const LinearSolver solver = LinearSolver::pmg)
{
  Solution         solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  VEMSolverOptions options;
  options.solver         = solver;
  VEMSolverReport report = solve(dofs, form, solution, options);
  check(report.history.status == SolveStatus::converged, report.failure);
  return {std::move(report),
          std::abs(VEMVectorTools::point_value(dofs, solution, point, 0) / expected - 1)};
}

/// Water in the unit square, with this speed in its middle.
VEMForm<2>
channel(const double speed, const double ambient)
{
  VEMForm<2> form;
  form.add_diffusion(viscosity, velocity, GradientProjection::l2);
  form.add_pressure(velocity, FEValuesExtractors::Scalar(2));
  form.add_boundary_load(0, Point<2>(ambient + 8 * viscosity * speed, 0), velocity);
  form.add_boundary_load(1, Point<2>(-ambient, 0), velocity);
  for (const types::boundary_id wall : {2, 3})
    form.add_dirichlet(wall, 0., velocity);
  return form;
}

/// Water under gravity, whose top moves with this speed.
VEMForm<2>
tank(const double speed)
{
  VEMForm<2> form;
  form.add_elasticity(0., viscosity);
  form.add_pressure(velocity, FEValuesExtractors::Scalar(2));
  form.add_load(Point<2>(0, -9810), velocity);
  for (types::boundary_id side = 0; side < 4; ++side)
    form.add_dirichlet(
      side, [speed](const Point<2> &x) { return Point<2>(speed * x[1], 0); }, velocity);
  return form;
}

void
test()
{
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 200);
  colorize(mesh);
  Handler dofs(mesh);
  dofs.distribute_dofs(stokes_pair<2>(2));
  const Point<2> middle(0.5, 0.5);

  const Outcome plain = run(dofs, channel(1e-2, 0), middle, 1e-2);
  check(plain.error < 1e-8 && plain.report.warnings.empty(), "a channel");
  for (const LinearSolver solver : {LinearSolver::pmg, LinearSolver::direct})
    {
      const Outcome open   = run(dofs, channel(1e-2, 1e5), middle, 1e-2, solver),
                    closed = run(dofs, tank(1e-3), middle, 5e-4, solver);
      check_below(open.error, 1e-5, "a channel under the atmosphere");
      check_below(closed.error, 1e-5, "a tank under gravity");
      check(open.report.warnings.empty() && closed.report.warnings.empty(), "no warning");
    }
  print("slow flows under pressure are right");

  for (const VEMForm<2> &form : {channel(1e-7, 1e5), tank(0)})
    {
      const Outcome drowned = run(dofs, form, middle, 1e-7);
      check(drowned.report.warnings.size() == 1 &&
              drowned.report.warnings[0].find("round-off of far larger terms") !=
                std::string::npos &&
              drowned.report.algebraic_error > 1e-4,
            "a warning of round-off");
    }
  print("a flow within round-off gets a warning");

  VEMForm<2> leaking = tank(1e-3);
  leaking.add_load(1e-6, FEValuesExtractors::Scalar(2));
  const std::vector<std::string> warnings = run(dofs, leaking, middle, 5e-4).report.warnings;
  check(warnings.size() == 1 && warnings[0].find("net flux") != std::string::npos,
        "a small leak is reported");
  VEMForm<2> filling = tank(0);
  filling.add_load(1., FEValuesExtractors::Scalar(2));
  check_refused([&] { run(dofs, filling, middle, 1); }, "net flux");
  print("a net flux is reported or refused");

  dofs.distribute_dofs(VEMSystem<2>(stokes_pair<2>(2), 1, FE_VEM<2>(1), 1));
  VEMForm<2> with_solute = channel(1e-3, 0);
  with_solute.add_diffusion(1e-9, FEValuesExtractors::Scalar(3));
  with_solute.add_dirichlet(0, 6e23, FEValuesExtractors::Scalar(3));
  check_below(run(dofs, with_solute, middle, 1e-3).error, 1e-6, "a flow beside a concentration");

  // u = (1e-9 x, 0), in one field with a concentration.
  dofs.distribute_dofs(FE_VEM<2>(2, 3));
  VEMForm<2> solid;
  solid.add_elasticity(0., 1e3);
  solid.add_dirichlet(0, 0., velocity);
  solid.add_boundary_load(1, Point<2>(2e-6, 0), velocity);
  solid.add_diffusion(1., FEValuesExtractors::Scalar(2));
  solid.add_dirichlet(0, 1e20, FEValuesExtractors::Scalar(2));
  check_below(run(dofs, solid, middle, 5e-10).error, 1e-6, "a displacement beside a concentration");
  print("small fields beside large ones are right");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
