// The samples in the headers of the analyses, on the unit cube.

#include <dealvem/numerics/modes.h>
#include <dealvem/numerics/results.h>
#include <dealvem/numerics/time_stepper.h>

#include "both_dimensions.h"

/// A cube on rollers has its lowest mode at ω² = 2 π² μ / ρ.
void
check_modes(const Solid &mesh)
{
  SolidHandler dof_handler(mesh);
  dof_handler.distribute_dofs(FE_VEM<3>(4, 3));
  VEMForm<3>          form;
  std::vector<double> eigenvalues;
  form.add_slip(0);
  form.add_solid(2.1e11, 0.3);
  form.add_mass(7850., FEValuesExtractors::Vector(0));
  std::vector<Vector<double>> modes(6, Vector<double>(dof_handler.n_dofs()));
  compute_modes(dof_handler, form, eigenvalues, modes); // the frequencies are √λ / 2π
  check_close(eigenvalues[0] / (2 * std::pow(numbers::PI, 2) * 2.1e11 / 2.6 / 7850), 1, 1e-3, "ω²");
  print("the cube on rollers has its shear mode");
}

/// A source heats the cube, and all its heat leaves once the temperature has settled.
void
check_heating(const Solid &mesh)
{
  constexpr double             conductivity = 2, density = 3, specific_heat = 0.5, time_step = 0.02;
  constexpr unsigned int       n_steps   = 50;
  constexpr types::boundary_id cooled_id = 0;
  SolidHandler                 dof_handler(mesh);
  dof_handler.distribute_dofs(FE_VEM<3>(4));
  Vector<double> solution(dof_handler.n_dofs());
  VEMForm<3>     form;
  form.add_load(2.);
  form.add_dirichlet(cooled_id, 0.);
  form.add_diffusion(conductivity);
  form.add_mass(density * specific_heat);
  VEMTimeStepper<3> stepper(dof_handler, form, time_step);
  stepper.start(solution);
  for (unsigned int step = 0; step < n_steps && stepper.advance(); ++step)
    stepper.get_solution(solution);

  form = {};
  form.add_load(2.);
  form.add_dirichlet(cooled_id, 0.);
  form.add_diffusion(conductivity);
  const VEMResults<3> results(dof_handler, form, solution);
  const double        heat_flow = results.compute_boundary_totals().at(cooled_id).flux;
  const double        hottest   = results.summarize().max[0].value;
  check_close(heat_flow, 2, 1e-8, "the heat flow");
  check_close(hottest, 0.0562128, 5e-5, "the centre's value, from its Fourier series");
  print("the heated cube settles");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, [] {
    Solid mesh;
    PolygonalGridGenerator::cubes(mesh, 27);
    check_modes(mesh);
    check_heating(mesh);
  });
}
