// Orders of convergence and boundary conditions; the tools around a solution.

#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/numerics/vector_tools_integrate_difference.h>

#include <dealvem/grid/grid_refinement.h>
#include <dealvem/numerics/error_estimator.h>
#include <dealvem/numerics/fe_transfer.h>
#include <dealvem/numerics/solution_transfer.h>

#include "tests.h"

void
check_orders(const std::function<DiffusionEquation<2>(const Mesh &)> &make_equation,
             const double                                             l2_loss_at_2 = 0)
{
  const WaveSolution exact;
  Mesh               coarse, fine;
  PolygonalGridGenerator::voronoi(coarse, 100);
  PolygonalGridGenerator::voronoi(fine, thorough ? 1600 : 400);
  colorize(coarse);
  colorize(fine);
  for (unsigned int degree = 1; degree <= 4; ++degree)
    {
      const Solved a = solve_and_compare(coarse, FE_VEM<2>(degree), make_equation(coarse), exact),
                   b = solve_and_compare(fine, FE_VEM<2>(degree), make_equation(fine), exact);
      const double halvings = thorough ? 2 : 1;
      check_close(std::log2(a.l2 / b.l2) / halvings,
                  degree + 1 - (degree == 2 ? l2_loss_at_2 : 0),
                  0.35,
                  concat("the L2 order at degree ", degree));
      check_close(
        std::log2(a.h1 / b.h1) / halvings, degree, 0.25, concat("the H1 order at degree ", degree));
    }
}

void
poisson_orders()
{
  const WaveSolution exact;
  for (const LoadRule load : {LoadRule::enhanced, LoadRule::published})
    check_orders(
      [&](const Mesh &mesh) {
        DiffusionEquation<2> equation = poisson(mesh, exact.rhs, exact);
        equation.load                 = load;
        return equation;
      },
      load == LoadRule::published ? 1 : 0);
}

void
tensor_diffusion_orders()
{
  struct Conductivity : TensorFunction<2, 2>
  {
    Tensor<2, 2>
    value(const Point<2> &x) const override
    {
      return Tensor<2, 2>(
        {{2 + x[0] * x[0], x[0] * x[1] / 2}, {x[0] * x[1] / 2, 1 + std::exp(x[1])}});
    }
  } k;

  const WaveSolution   u;
  const ScalarFunction reaction([](const Point<2> &x) { return 1 + x[1]; });
  const ScalarFunction rhs([&](const Point<2> &x) {
    const double u_xy = -20 * std::cos(5 * x[0] + 1) * std::sin(4 * x[1]);
    return (reaction.value(x) + 25 * k.value(x)[0][0] + 16 * k.value(x)[1][1]) * u.value(x) -
           2 * k.value(x)[0][1] * u_xy -
           Point<2>(2.5 * x[0], x[1] / 2 + std::exp(x[1])) * u.gradient(x);
  });
  const ScalarFunction right([&](const Point<2> &x) { return (k.value(x) * u.gradient(x))[0]; });
  const ScalarFunction top([&](const Point<2> &x) {
    return (k.value(x) * u.gradient(x))[1] + reaction.value(x) * u.value(x);
  });
  check_orders([&](const Mesh &) {
    return DiffusionEquation<2>{&rhs,
                                nullptr,
                                &k,
                                &reaction,
                                {{0, &u}, {2, &u}},
                                {{1, &right}},
                                {{3, {&reaction, &top}}},
                                {}};
  });
}

void
pure_neumann()
{
  const Functions::CosineFunction<2> exact_on_reference;
  const ScalarFunction               exact(
    [](const Point<2> &x) { return std::cos(numbers::PI * x[0]) * std::cos(numbers::PI * x[1]); });
  const ScalarFunction rhs(
    [&](const Point<2> &x) { return 2 * numbers::PI * numbers::PI * exact.value(x); });
  Mesh mesh;
  for (const auto &[n_cells, solver] : {std::pair(60, LinearSolver::pmg),
                                        {4000, LinearSolver::pmg},
                                        {60, LinearSolver::direct},
                                        {60, LinearSolver::ic}})
    {
      PolygonalGridGenerator::voronoi(mesh, n_cells);
      Handler dofs(mesh);
      dofs.distribute_dofs(FE_VEM<2>(3));
      Vector<double>       solution(dofs.n_dofs());
      DiffusionEquation<2> equation;
      equation.rhs = &rhs;
      DiffusionSolverOptions options;
      options.solver                     = solver;
      const DiffusionSolverReport report = solve_diffusion(dofs, equation, solution, options);
      check(report.is_pure_neumann && report.history.status == SolveStatus::converged &&
              report.history.relative_residual > 0 &&
              report.history.relative_residual <= options.tolerance &&
              (solver != LinearSolver::pmg || report.history.n_iterations <= 20),
            "the solver converges");
      check_below(VEMVectorTools::compute_error(dofs, solution, exact, VectorTools::L2_norm),
                  0.2 / n_cells / n_cells,
                  "the error");
      check_close(VEMVectorTools::compute_mean_value(dofs, solution), 0, 1e-13, "the mean");
      equation.rhs = &exact_on_reference;
      check_refused([&] { solve_diffusion(dofs, equation, solution); }, "incompatible");
    }

  PolygonalMeshData<2> islands;
  islands.vertices = {{0, 0}, {1, 0}, {0, 1}, {2, 0}, {3, 0}, {2, 1}};
  islands.add_cell({0, 1, 2});
  islands.add_cell({3, 4, 5});
  islands.boundary_edges = {{0, 1, 1}};
  mesh.create_triangulation(islands);
  DiffusionEquation<2> equation;
  equation.dirichlet[1] = &exact;
  check_refused([&] { solve_and_compare(mesh, FE_VEM<2>(2), equation, exact); },
                "part with cell 1");
}

void
mixed_degrees()
{
  for (unsigned int lowest = 1; lowest <= 4; ++lowest)
    {
      Mesh mesh;
      PolygonalGridGenerator::voronoi(mesh, 30, {lowest, 2});
      Handler dofs(mesh);
      distribute_random_degrees(dofs, lowest, lowest + 5);
      const PolynomialSolution   exact(static_cast<int>(lowest));
      const DiffusionEquation<2> equation = poisson(mesh, exact.rhs, exact);
      check_below(solve_and_compare(dofs, equation, exact).h1, 1e-11, "the error");

      Vector<double> solution(dofs.n_dofs()), indicators;
      VEMVectorTools::interpolate(dofs, exact, solution);
      VEMErrorEstimator::estimate(dofs, equation, solution, indicators);
      check_below(indicators.linfty_norm(), 1e-10, "an indicator of the exact solution");
      check_close(VEMVectorTools::point_value(dofs, solution, Point<2>(0.3, 1)),
                  exact.value({0.3, 1}),
                  1e-13,
                  "a point value");
      check_refused([&] { VEMVectorTools::point_value(dofs, solution, Point<2>(2, 0)); },
                    "outside the mesh");

      const VEMSolutionTransfer<2> transfer(dofs, solution);
      std::iota(indicators.begin(), indicators.end(), 1.);
      PolygonalGridRefinement::refine_fixed_number(mesh, indicators, 0.2);
      check(std::count_if(mesh.begin_active(),
                          mesh.end(),
                          [](const auto &cell) { return cell.refine_flag_set(); }) == 6,
            "a fifth of the cells is flagged");
      mesh.execute_refinement();
      dofs.distribute_dofs(dofs.get_fe_collection());
      solution.reinit(dofs.n_dofs());
      transfer.interpolate(solution);
      check_below(VEMVectorTools::compute_error(dofs, solution, exact, VectorTools::H1_norm),
                  1e-10,
                  "the error after the transfer");
    }
}

void
to_and_from_fe_q()
{
  Triangulation<2> triangulation;
  GridGenerator::hyper_cube(triangulation);
  triangulation.refine_global(2);
  triangulation.begin_active()->set_refine_flag();
  triangulation.execute_coarsening_and_refinement();
  DoFHandler<2> fe_dofs(triangulation);
  fe_dofs.distribute_dofs(FE_Q<2>(3));
  const PolynomialSolution exact(3);
  for (const unsigned int n_polygons : {100, has_metis ? 4 : 1})
    {
      Mesh                   mesh;
      const OriginalCells<2> originals =
        PolygonalGridAdaptor::agglomerate(triangulation, n_polygons, mesh);
      Handler dofs(mesh);
      dofs.distribute_dofs(FE_VEM<2>(3));
      Vector<double> vem(dofs.n_dofs()), back = vem, fe(fe_dofs.n_dofs()), errors;
      VEMVectorTools::interpolate(dofs, exact, vem);
      VEMVectorTools::interpolate_to_fe(originals, dofs, vem, fe_dofs, fe);
      VectorTools::integrate_difference(
        fe_dofs, fe, exact, errors, QGauss<2>(5), VectorTools::H1_norm);
      check_below(errors.l2_norm(), 1e-11, "the error of the FE_Q field");
      VEMVectorTools::interpolate_from_fe(originals, fe_dofs, fe, dofs, back);
      check_below((back -= vem).linfty_norm(), 1e-10, "the error of the round trip");
    }
}

/// ∫ r^(-2/3) over the unit square is 3/2 ∫ sec^(4/3) θ from 0 to π/4.
void
singular_error()
{
  Mesh mesh;
  PolygonalGridGenerator::squares(mesh, 4);
  Handler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<2>(1));
  const QGauss<1> gauss(20);
  double          expected = 0;
  for (unsigned int q = 0; q < gauss.size(); ++q)
    expected += 1.5 * numbers::PI_4 * gauss.weight(q) *
                std::pow(std::cos(numbers::PI_4 * gauss.point(q)[0]), -4. / 3);
  const ScalarFunction singular([](const Point<2> &x) { return std::pow(x.norm(), -1. / 3); });
  check_close(VEMVectorTools::compute_error(
                dofs, Vector<double>(dofs.n_dofs()), singular, VectorTools::L2_norm),
              std::sqrt(expected),
              1e-4,
              "the norm");
}

int
main(int argc, char **argv)
{
  return run_sections(argc,
                      argv,
                      {{"Poisson orders", poisson_orders},
                       {"tensor diffusion orders", tensor_diffusion_orders},
                       {"pure Neumann", pure_neumann},
                       {"mixed degrees", mixed_degrees},
                       {"to and from FE_Q", to_and_from_fe_q},
                       {"singular error", singular_error}});
}
