// solve() finds exact solutions of forms with any element, with a user's loops and constraints, and
// in any numbering. A user's form gets the fast paths of the built-in equation.

#include <dealvem/dofs/dof_renumbering.h>

#include "flow_problems.h"
#include "thin_problems.h"

VEMSolverOptions
direct_solver()
{
  VEMSolverOptions options;
  options.solver = LinearSolver::direct;
  return options;
}

/// Returns the iterations.
template <int dim>
unsigned int
check_solution(const PolygonalDoFHandler<dim> &dofs,
               const VEMForm<dim>             &form,
               const Function<dim>            &exact,
               const std::string              &what,
               const VEMSolverOptions         &options = {})
{
  TrilinosVector        solution(dofs.locally_owned_dofs(), dofs.get_communicator());
  const TrilinosVector  zero   = solution;
  const VEMSolverReport report = solve(dofs, form, solution, options);
  check(report.history.status == SolveStatus::converged, what + ": " + report.failure);
  check_below(l2_error(dofs, solution, exact), 1e-7 * l2_error(dofs, zero, exact), what);
  print(dim, "D, ", what, ": exact");
  return report.history.n_iterations;
}

/// u = (y², x y, x z) in steel, held on one side and pulled on the others.
template <int dim>
void
test_elasticity(PolygonalTriangulation<dim> &mesh)
{
  constexpr double             lambda = 1.2e11, mu = 8e10;
  const ComponentFunction<dim> exact(dim, [](const Point<dim> &x, const unsigned int c) {
    return x[c == 0 ? 1 : 0] * x[std::max(c, 1U)];
  });
  const auto                   stress = [=](const Point<dim> &x) {
    Tensor<2, dim> gradient;
    gradient[0][1] = 2 * x[1];
    for (unsigned int c = 1; c < dim; ++c)
      {
        gradient[c][0] = x[c];
        gradient[c][c] = x[0];
      }
    return mu * (gradient + transpose(gradient)) +
           lambda * trace(gradient) * unit_symmetric_tensor<dim>();
  };
  VEMForm<dim> form;
  form.add_elasticity(lambda, mu);
  form.add_load(-((dim + 1) * mu + (dim - 1) * lambda) * Point<dim>::unit_vector(0));
  form.add_dirichlet(0, exact);
  for (unsigned int side = 1; side < 2 * dim; ++side)
    form.add_boundary_load(
      side, [=](const Point<dim> &x) { return (side % 2 == 1 ? 1. : -1.) * stress(x)[side / 2]; });
  PolygonalDoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(FE_VEM<dim>(2, dim));
  check_below(check_solution(dofs, form, exact, "elasticity"), 40, "iterations");
  check_solution(dofs, form, exact, "elasticity, direct", direct_solver());
}

/// Brinkman's equation is the built-in one with two more terms.
template <int dim>
void
test_flow(PolygonalTriangulation<dim> &mesh)
{
  PolygonalDoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(stokes_pair<dim>(2));
  ExactFlow<dim> exact;
  exact.degree                 = 2;
  StokesEquation<dim> equation = exact.equation();
  for (unsigned int side = 2; side < 2 * dim; ++side)
    equation.dirichlet[side] = &exact;
  equation.traction[1] = &exact.traction;
  check_below(check_solution<dim>(dofs, equation, exact, "Stokes flow"), 60, "iterations");

  const FEValuesExtractors::Vector velocity(0);
  const ComponentFunction<dim>     drag(
    dim, [&](const Point<dim> &x, const unsigned int c) { return 50 * exact.value(x, c); });
  VEMForm<dim> form = equation;
  form.add_reaction(50., velocity);
  form.add_load(drag, velocity);
  PolygonalDoFRenumbering::component_wise(dofs);
  check_solution(dofs, form, exact, "Brinkman flow, renumbered");
  check_solution(dofs, form, exact, "Brinkman flow, direct", direct_solver());
  form.add_reaction(-3e3, velocity);
  form.add_load(
    [&](const Point<dim> &x) {
      Tensor<1, dim> inertia;
      for (unsigned int c = 0; c < dim; ++c)
        inertia[c] = -3e3 * exact.value(x, c);
      return inertia;
    },
    velocity);
  check_solution(dofs, form, exact, "a harmonic load", direct_solver());
}

/// (∇u, ∇v) + (b · ∇u + c u, v) = (f, v), with f read from a vector by the cell's indices.
VEMForm<2>::CellWorker
own_loop(const FE_VEM<2> &fe, const TrilinosVector &f, const Tensor<1, 2> b, const double c)
{
  return [=,
          &f,
          values    = VEMValues<2>(fe, update_values | update_gradients),
          at_points = std::vector<double>()](
           const auto &cell, FullMatrix<double> &matrix, Vector<double> &rhs) mutable {
    values.reinit(cell);
    values.get_function_values(f, at_points);
    matrix = values.stabilization();
    for (const unsigned int q : values.quadrature_point_indices())
      for (const unsigned int i : values.dof_indices())
        {
          const double test = values.shape_value(i, q) * values.JxW(q);
          rhs[i] += at_points[q] * test;
          for (const unsigned int j : values.dof_indices())
            matrix(i, j) += values.shape_grad(i, q) * values.shape_grad(j, q) * values.JxW(q) +
                            (b * values.shape_grad(j, q) + c * values.shape_value(j, q)) * test;
        }
  };
}

/// u = x² - 1/3 has the mean zero, and a flux on the right side alone.
void
test_own_code(const Mesh &mesh, const bool is_renumbered)
{
  Handler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<2>(2));
  if (is_renumbered)
    {
      std::vector<types::global_dof_index> numbers;
      for (const types::global_dof_index i : dofs.locally_owned_dofs())
        numbers.push_back(dofs.n_dofs() - 1 - i);
      dofs.renumber_dofs(numbers);
    }
  const ScalarFunction exact([](const Point<2> &x) { return x[0] * x[0] - 1. / 3; });
  TrilinosVector       owned(dofs.locally_owned_dofs(), MPI_COMM_WORLD),
    f(dofs.locally_owned_dofs(), dofs.locally_relevant_dofs(), MPI_COMM_WORLD);
  const auto form_for = [&](const double b, const double c) {
    VEMVectorTools::interpolate(
      dofs,
      ScalarFunction([&](const Point<2> &x) { return -2 + 2 * b * x[0] + c * exact.value(x); }),
      owned);
    f = owned;
    VEMForm<2> form;
    form.add_cell_term(own_loop(dofs.get_fe(), f, Point<2>(b, 0), c));
    form.add_boundary_load(1, 2.);
    return form;
  };
  const std::string suffix = is_renumbered ? ", renumbered" : "";
  check_solution(dofs, form_for(0, 0), exact, "a loop with nothing held" + suffix);
  check_solution(dofs, form_for(3, 0), exact, "a loop with advection" + suffix);
  check_solution(dofs, form_for(0, 1), exact, "a loop with a reaction" + suffix);
  check_solution(dofs, form_for(0, -20), exact, "an indefinite loop" + suffix, direct_solver());

  VEMForm<2> form = form_for(0, 0);
  form.add_constraints([&](const Handler &, AffineConstraints<double> &constraints) {
    VEMVectorTools::interpolate_boundary_values(dofs, 0, exact, constraints);
  });
  check_solution(dofs, form, exact, "own constraints" + suffix);

  form = form_for(0, 0);
  form.add_constraints([&](const Handler &, AffineConstraints<double> &constraints) {
    constraints.add_line(is_renumbered ? dofs.n_dofs() - 1 : 0);
  });
  check(solve(dofs, form, owned).history.status == SolveStatus::converged,
        "one DoF that all ranks constrain");
  if (Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD) > 1)
    {
      form.add_constraints([&](const Handler &, AffineConstraints<double> &constraints) {
        for (const auto &cell : dofs.active_cell_iterators())
          if (cell->is_locally_owned())
            constraints.add_line(cell->vertex_dof_index(0, 0));
      });
      check_refused([&] { solve(dofs, form, owned); }, "but not on all");
    }

  form = form_for(0, 0);
  form.add_load(0.1);
  check_refused([&] { solve(dofs, form, owned); }, "incompatible");
}

/// One implicit step of u' = Δu - 2u, whose load reads the vector that gets the solution.
void
test_step_in_place(const Mesh &mesh)
{
  Handler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<2>(2));
  const Functions::ConstantFunction<2> before(3), after(1);
  Solution                             u = interpolant(dofs, before);
  u.update_ghost_values();
  const auto step_with = [&](const double c) {
    VEMForm<2> form;
    form.add_diffusion(1.);
    form.add_cell_term(
      [&u, c, values = VEMValues<2>(dofs.get_fe(), update_values), old = std::vector<double>()](
        const auto &cell, FullMatrix<double> &matrix, Vector<double> &rhs) mutable {
        values.reinit(cell);
        values.get_function_values(u, old);
        for (const unsigned int q : values.quadrature_point_indices())
          for (const unsigned int i : values.dof_indices())
            {
              const double test = c * values.shape_value(i, q) * values.JxW(q);
              rhs[i] += old[q] * test;
              for (const unsigned int j : values.dof_indices())
                matrix(i, j) += 3 * values.shape_value(j, q) * test;
            }
      });
    solve(dofs, form, u);
  };
  check_refused([&] { step_with(1e-12); }, "so weakly");
  step_with(1);
  check_below(l2_error(dofs, u, after), 1e-9, "a step in place");
  print("a step in place: exact");
}

/// A jump through the cells needs the smoother's large block, and a constant coefficient on
/// polyhedra has a low rank.
void
test_fast_paths(const Mesh &mesh, const Solid &solid)
{
  Handler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<2>(4));
  const auto k = [](const Point<2> &x) { return x.distance(Point<2>(0.5, 0.5)) < 0.3 ? 1e6 : 1.; };
  const ScalarFunction                 function(k);
  const Functions::ConstantFunction<2> one(1), zero(0);
  DiffusionEquation<2>                 equation = poisson(mesh, one, zero);
  equation.diffusion                            = &function;
  Solution   solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  const auto count = [&](const VEMForm<2> &form) {
    VEMSolverOptions options;
    options.tolerance = 1e-8;
    return solve(dofs, form, solution, options).history.n_iterations;
  };
  VEMForm<2> held;
  held.add_load(1.);
  for (types::boundary_id id = 0; id < 4; ++id)
    held.add_dirichlet(id, 0.);
  VEMForm<2> form = held, told = held, untold = held;
  form.add_diffusion(k);
  check(count(form) == count(equation), "the count of the built-in equation");
  const auto loop = [=, values = VEMValues<2>(dofs.get_fe(), update_gradients, {2})](
                      const auto &cell, FullMatrix<double> &matrix, Vector<double> &) mutable {
    values.reinit(cell);
    double integral = 0;
    for (const unsigned int q : values.quadrature_point_indices())
      {
        const double weight = k(values.quadrature_point(q)) * values.JxW(q);
        integral += weight;
        for (const unsigned int i : values.dof_indices())
          for (const unsigned int j : values.dof_indices())
            matrix(i, j) += weight * (values.shape_grad(i, q) * values.shape_grad(j, q));
      }
    matrix.add(1, values.stabilization(integral / cell->measure()));
  };
  told.add_cell_term(loop, k);
  untold.add_cell_term(loop);
  check_below(
    count(told), std::min(25., count(untold) / 2.), "iterations of a loop with its coefficient");

  PolygonalDoFHandler<3> solid_dofs(solid);
  solid_dofs.distribute_dofs(FE_VEM<3>(3));
  const auto bytes_for = [&](const VEMCoefficient<3> &coefficient) {
    VEMForm<3> laplacian;
    laplacian.add_diffusion(coefficient);
    AffineConstraints<double> constraints;
    VEMMatrixTools::make_constraints(solid_dofs, laplacian, constraints);
    CondensedSystem<3> system;
    system.reinit(solid_dofs, constraints);
    VEMMatrixTools::assemble(laplacian, system);
    return Utilities::MPI::sum(1. * system.matrix_memory(), MPI_COMM_WORLD);
  };
  Vector<double> by_cell(solid.n_active_cells());
  std::iota(by_cell.begin(), by_cell.end(), 1);
  check_below(bytes_for(by_cell),
              0.9 * bytes_for([](const Point<3> &x) { return 1 + x[0]; }),
              "bytes of low rank");
  print("a form gets the fast paths");
}

/// u = (y / t - 1/2)² on a strip of thickness t. The load and the fluxes are 1 / t² times as large
/// as what drives the solution along the strip, and must cancel.
void
test_constant_load_on_bricks()
{
  constexpr double     t      = 5e-4;
  PolygonalMeshData<2> bricks = layered_section(Pattern::bricks, 6, 8);
  for (Point<2> &vertex : bricks.vertices)
    vertex[1] *= 2 * t;
  Mesh mesh(MPI_COMM_WORLD);
  mesh.create_triangulation(bricks);
  PolygonalGridTools::set_boundary_ids(
    mesh, ScalarFunction([](const Point<2> &x) { return std::abs(x[0] - 0.5) > 0.499 ? 0 : 1; }));
  Handler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<2>(1));
  const ScalarFunction exact([](const Point<2> &x) { return std::pow(x[1] / t - 0.5, 2); });
  VEMForm<2>           form;
  form.add_diffusion(1.);
  form.add_load(-2 / (t * t));
  form.add_dirichlet(0, exact);
  form.add_boundary_load(1, 1 / t);
  Solution     solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  const double norm = l2_error(dofs, solution, exact);
  solve(dofs, form, solution);
  const double error = l2_error(dofs, solution, exact) / norm;
  check_below(error, 0.05, "the error on thin bricks");
  print("thin bricks with a constant load: ", log10_of(error));
}

void
test()
{
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 100);
  colorize(mesh);
  Solid solid(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(solid, 20);
  colorize(solid);
  test_elasticity(mesh);
  test_elasticity(solid);
  test_flow(mesh);
  test_flow(solid);
  for (const bool is_renumbered : {false, true})
    test_own_code(mesh, is_renumbered);
  test_step_in_place(mesh);
  test_fast_paths(mesh, solid);
  test_constant_load_on_bricks();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
