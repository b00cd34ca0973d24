// The order in time, the start, and data that change.

#include <dealvem/dofs/dof_renumbering.h>
#include <dealvem/numerics/results.h>
#include <dealvem/numerics/time_stepper.h>

#include "both_dimensions.h"

/// u = g(t) (1 + x²) with g = 2 + sin t, a capacity c(t) and the flow (b, 0). Only the time step
/// makes an error.
template <int dim>
void
check_order(const double b, const ChangingData changing)
{
  PolygonalTriangulation<dim> mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 12);
  PolygonalDoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(FE_VEM<dim>(3));
  PolygonalDoFRenumbering::Cuthill_McKee(dofs);
  double                                      t = 0;
  const ScalarFunctionFromFunctionObject<dim> exact(
    [&](const Point<dim> &x) { return (2 + std::sin(t)) * (1 + x[0] * x[0]); });
  const auto capacity = [&](const Point<dim> &) {
    return changing == ChangingData::coefficients ? 1 + t : 1;
  };
  VEMForm<dim> form;
  form.add_diffusion(0.01);
  form.add_mass(capacity);
  if (b != 0)
    form.add_advection(Tensor<1, dim>(b * Point<dim>::unit_vector(0)));
  form.add_load([&](const Point<dim> &x) {
    return capacity(x) * std::cos(t) * (1 + x[0] * x[0]) +
           (2 + std::sin(t)) * (2 * b * x[0] - 0.02);
  });
  form.add_dirichlet(0, exact);

  std::vector<double> errors;
  for (const unsigned int n : {16, 32})
    {
      TrilinosVector solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
      t = 0;
      VEMVectorTools::interpolate(dofs, exact, solution);
      VEMTimeStepper<dim> stepper(
        dofs, form, 1. / n, {}, changing, [&](const double time) { t = time; });
      stepper.start(solution);
      for (unsigned int step = 0; step < n; ++step)
        check(stepper.advance() && t == stepper.get_time(), "a step");
      stepper.get_solution(solution);
      errors.push_back(l2_error(dofs, solution, exact));
    }
  check_close(std::log2(errors[0] / errors[1]), 2, 0.25, "the order");
  print(dim, "D, flow ", b, ": log10 of the error is ", log10_of(errors[1]));
}

/// A cold slab's face turns hot. With long steps, a rule that rings would overshoot by far.
void
check_sudden_start(const double time_step)
{
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 60);
  colorize(mesh);
  Handler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<2>(4));
  VEMForm<2> form;
  form.add_diffusion(1.);
  form.add_mass(1.);
  form.add_dirichlet(0, 1.);
  Solution          solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD), rate = solution;
  VEMTimeStepper<2> stepper(dofs, form, time_step);
  stepper.start(solution);
  double largest = 0;
  for (unsigned int step = 0; step < 8; ++step)
    {
      check(stepper.advance(), "a step");
      stepper.get_solution(solution);
      stepper.get_rate(rate);
      const VEMResults<2> results(dofs, form, solution, rate);
      largest = std::max(largest, results.summarize().max[0].value);
      check_close(-results.compute_boundary_totals().at(0).flux,
                  VEMVectorTools::compute_mean_value(dofs, rate),
                  1e-8,
                  "the inflow, against the gain of heat");
    }
  check_below(largest, 1.015, "the largest value");
  print("the step ", time_step, " gives at most ", decimals(largest, 3));
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, [] {
    check_order<2>(0, ChangingData::loads);
    check_order<2>(1, ChangingData::loads);
    check_order<2>(0, ChangingData::coefficients);
    check_order<3>(0, ChangingData::loads);
    for (const double time_step : {0.003, 0.1, 0.8, 20.})
      check_sudden_start(time_step);
  });
}
