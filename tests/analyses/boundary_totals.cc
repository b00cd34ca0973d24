// Fluxes and forces balance, are split rightly where boundaries meet, and converge at twice the
// order.

#include <dealvem/dofs/dof_renumbering.h>
#include <dealvem/numerics/results.h>

#include "both_dimensions.h"

template <int dim>
void
solve_form(const PolygonalDoFHandler<dim> &dofs, const VEMForm<dim> &form, Solution &solution)
{
  solution.reinit(dofs.locally_owned_dofs(), dofs.get_communicator());
  VEMSolverOptions options;
  options.tolerance            = 1e-12;
  const VEMSolverReport report = solve(dofs, form, solution, options);
  check(report.history.status == SolveStatus::converged, report.failure);
}

/// Each side gets a random condition that fits u = x² + 3xy, with k = 2.
template <int dim>
void
check_random_conditions()
{
  const auto                  u     = [](const Point<dim> &x) { return x[0] * (x[0] + 3 * x[1]); };
  const std::array<double, 6> exact = {{3, -7, 3, -3, 0, 0}};
  std::mt19937                random(dim);
  for (unsigned int trial = 0; trial < (dim == 2 ? 12 : 3); ++trial)
    {
      PolygonalTriangulation<dim> mesh(MPI_COMM_WORLD);
      PolygonalGridGenerator::voronoi(mesh, 12, {trial});
      colorize(mesh);
      PolygonalDoFHandler<dim> dofs(mesh);
      dofs.distribute_dofs(FE_VEM<dim>(2 + trial % 2));
      VEMForm<dim> form;
      form.add_diffusion(2.);
      form.add_load(-4.);
      for (unsigned int id = 0; id < 2 * dim; ++id)
        {
          const unsigned int kind = id == 0 ? 0 : random() % 3;
          if (kind == 0)
            form.add_dirichlet(id, u);
          else
            form.add_boundary_load(id, [=](const Point<dim> &x) {
              return (id % 2 == 0 ? -2 : 2) *
                       std::array{2 * x[0] + 3 * x[1], 3 * x[0], 0.}[id / 2] +
                     (kind == 2 ? 5 * u(x) : 0);
            });
          if (kind == 2)
            form.add_boundary_reaction(id, 5.);
        }
      Solution solution;
      solve_form(dofs, form, solution);
      const VEMResults<dim> results(dofs, form, solution);
      for (const auto &[id, totals] : results.compute_boundary_totals())
        check_close(totals.flux, exact[id], 1e-9, concat("the flux through side ", id));
      const SolutionSummary<dim> summary = results.summarize();
      check_close(summary.max[0].value, 4, 1e-9, "the maximum");
      check_close(summary.integral[0], 13. / 12, 1e-10, "the integral");
      check_close(summary.materials.at(0).mean.flux[0], -5, 1e-9, "the mean flux");
      check_below(VEMVectorTools::compute_global_error(mesh, results.estimate_errors()),
                  1e-8,
                  "the estimate");
    }
  print("random conditions in ", dim, "D give the exact fluxes");
}

/// -(k u')' = 0 between two held sides with k = 1 / (1 + 2 cos² 3x), on cells that do not follow x.
void
check_order()
{
  for (const unsigned int degree : {1, 2})
    {
      std::vector<double> errors;
      for (const unsigned int n_cells : {100, 1600})
        {
          Mesh mesh(MPI_COMM_WORLD);
          PolygonalGridGenerator::hexagons(mesh, n_cells);
          colorize(mesh);
          Handler dofs(mesh);
          dofs.distribute_dofs(FE_VEM<2>(degree));
          VEMForm<2> form;
          form.add_diffusion([](const Point<2> &x) { return 1 / (2 + std::cos(6 * x[0])); });
          form.add_dirichlet(0, 1.);
          form.add_dirichlet(1, 0.);
          Solution solution;
          solve_form(dofs, form, solution);
          errors.push_back(
            std::abs(VEMResults<2>(dofs, form, solution).compute_boundary_totals().at(1).flux -
                     1 / (2 + std::sin(6.) / 6)));
        }
      const double order = std::log(errors[0] / errors[1]) / std::log(4.);
      check(order > 2 * degree - 0.3, concat("the order is ", order));
      print("degree ", degree, ": the flux has the order ", std::lround(order));
    }
}

/// The sources are a well, a formula and a reaction's sink, and the flow carries some out.
void
check_balance()
{
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 150);
  colorize(mesh);
  Handler dofs(mesh);
  distribute_random_degrees(dofs, 1, 4);
  PolygonalDoFRenumbering::Cuthill_McKee(dofs);
  VEMForm<2> form;
  form.add_diffusion([](const Point<2> &x) { return 1e-2 * (1 + x[1]); });
  form.add_advection(Tensor<1, 2>({1, 0.3}));
  form.add_reaction(2.);
  form.add_load([](const Point<2> &x) { return 6 * x[0]; });
  form.add_point_load(Point<2>(0.31, 0.62), 0.5);
  form.add_dirichlet(0, 1.);
  form.add_dirichlet(2, 1.);
  TrilinosVector solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  check(solve(dofs, form, solution).history.status == SolveStatus::converged, "convergence");
  const VEMResults<2> results(dofs, form, solution);
  double              sum = 2 * results.summarize().integral[0];
  for (const auto &entry : results.compute_boundary_totals())
    sum += entry.second.flux;
  check_close(sum, 3.5, 1e-9, "the sum of the fluxes");
  print("the fluxes balance with advection, mixed degrees and a renumbering");
}

/// A well lies near the corner where two periodic pairs meet the only outlet.
void
check_periodic_sides()
{
  Solid mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::cubes(mesh, 27);
  colorize(mesh);
  VEMForm<3> form;
  for (const unsigned int d : {0, 1})
    {
      const PeriodicBoundaries pair = {2 * d, 2 * d + 1, d};
      PolygonalGridTools::make_periodic(mesh, pair);
      form.add_periodicity(pair);
    }
  SolidHandler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<3>(2));
  PolygonalDoFRenumbering::Cuthill_McKee(dofs);
  form.add_diffusion(1.);
  form.add_point_load(Point<3>(0.01, 0.07, 0.05), 1.);
  form.add_dirichlet(4, 0.);
  Solution solution;
  solve_form(dofs, form, solution);
  const auto totals = VEMResults<3>(dofs, form, solution).compute_boundary_totals();
  check_close(totals.at(4).flux, 1, 1e-10, "the flux through the outlet");
  for (const unsigned int id : {0, 2})
    check_close(totals.at(id).flux, -totals.at(id + 1).flux, 1e-10, "a periodic flux");
  print("periodic fluxes cancel");
}

/// A turned box is pressed against slip walls, and has a uniform stress.
template <int dim>
void
check_slanted_walls(const double poisson_ratio)
{
  PolygonalTriangulation<dim> mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 14);
  colorize(mesh);
  const auto turn = [](Point<dim> x) {
    for (unsigned int d = 1; d < dim; ++d)
      std::tie(x[0], x[d]) = std::pair(0.8 * x[0] - 0.6 * x[d], 0.6 * x[0] + 0.8 * x[d]);
    return x;
  };
  PolygonalGridTools::transform(turn, mesh);
  PolygonalDoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(solid_element<dim>(mesh, 2, poisson_ratio));
  VEMForm<dim> form;
  form.add_solid(2e11, poisson_ratio);
  for (unsigned int d = 0; d < dim; ++d)
    {
      form.add_slip(2 * d);
      form.add_boundary_pressure(2 * d + 1, 1e6 * (d + 1));
    }
  Solution solution;
  solve_form(dofs, form, solution);
  const VEMResults<dim> results(dofs, form, solution);
  for (const auto &[id, totals] : results.compute_boundary_totals())
    {
      const unsigned int d = id / 2;
      check_below(
        (totals.force - (id % 2 == 0 ? -1e6 : 1e6) * (d + 1) * turn(Point<dim>::unit_vector(d)))
          .norm(),
        1e-2,
        concat("the force on side ", id));
    }
  const std::array<double, 3> stresses = {{-1e6, -2e6, dim == 3 ? -3e6 : -3e6 * poisson_ratio}};
  const SolutionState<dim>    state =
    results.evaluate({turn(Point<dim>::unit_vector(0))})[0].value_or(SolutionState<dim>());
  check_close(
    trace(state.stress), stresses[0] + stresses[1] + stresses[2], 0.1, "the trace of the stress");
  check_close(state.value * turn(Point<dim>::unit_vector(0)),
              (stresses[0] - poisson_ratio * (stresses[1] + stresses[2])) / 2e11,
              1e-13,
              "the displacement");
  check_below(VEMVectorTools::compute_global_error(mesh, results.estimate_errors()),
              1e-7 * results.summarize().energy_norm,
              "the estimate");
  print("slanted slip walls in ", dim, "D, with Poisson's ratio ", poisson_ratio);
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, [] {
    check_random_conditions<2>();
    check_random_conditions<3>();
    check_order();
    check_balance();
    check_periodic_sides();
    for (const double poisson_ratio : {0.3, 0.5})
      {
        check_slanted_walls<2>(poisson_ratio);
        check_slanted_walls<3>(poisson_ratio);
      }
  });
}
