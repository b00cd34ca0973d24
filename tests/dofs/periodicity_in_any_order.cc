// Periodic and Dirichlet constraints give the same space in whatever order they are made.

#include "tests.h"

using Step = std::function<void(const Handler &, AffineConstraints<double> &)>;

Step
periodic(const PeriodicBoundaries &pair)
{
  return [=](const Handler &dofs, AffineConstraints<double> &constraints) {
    PolygonalDoFTools::make_periodicity_constraints(dofs, {pair}, constraints);
  };
}

Step
dirichlet(const types::boundary_id id, const Function<2> &values)
{
  return [id, &values](const Handler &dofs, AffineConstraints<double> &constraints) {
    VEMVectorTools::interpolate_boundary_values(dofs, id, values, constraints);
  };
}

/// Solve -Δu + u = f for the @p exact solution, with the @p steps in each of their orders.
void
check_all_orders(const std::vector<Step> &steps, const Function<2> &exact, const Function<2> &rhs)
{
  const Functions::ConstantFunction<2> one(1);
  Mesh                                 mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 150);
  colorize(mesh);
  PolygonalGridTools::make_periodic(mesh, {0, 1, 0});
  PolygonalGridTools::make_periodic(mesh, {2, 3, 1});
  Handler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<2>(3));
  std::vector<unsigned int> order(steps.size());
  std::iota(order.begin(), order.end(), 0);
  TrilinosVector first;
  do
    {
      AffineConstraints<double> constraints;
      dealvem::internal::reinit_constraints(
        constraints, dofs.locally_owned_dofs(), dofs.locally_relevant_dofs());
      for (const unsigned int k : order)
        steps[k](dofs, constraints);
      constraints.close();
      TrilinosVector       x(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
      DiffusionEquation<2> equation;
      equation.rhs      = &rhs;
      equation.reaction = &one;
      check_below(solve_assembled(dofs, equation, constraints, x), 40, "the count");
      const double error = VEMVectorTools::compute_error(dofs, x, exact, VectorTools::L2_norm);
      check_below(error, 2e-4, "the error");
      print("order ", order[0], order[1], order[2], ": log10 of the L2 error ", log10_of(error));
      if (first.size() == 0)
        first = x;
      check_below((x -= first).linfty_norm(), 1e-10, "the difference from the first order");
  } while (std::next_permutation(order.begin(), order.end()));
}

void
torus_and_channel()
{
  constexpr double     k = 2 * numbers::PI;
  const ScalarFunction exact(
    [](const Point<2> &x) { return 2 + std::sin(k * x[0] + 1) * std::cos(k * x[1]); });
  const ScalarFunction rhs(
    [&](const Point<2> &x) { return 2 + (1 + 2 * k * k) * (exact.value(x) - 2); });
  check_all_orders({periodic({0, 1, 0}), periodic({2, 3, 1}), periodic({1, 0, 0})}, exact, rhs);
  check_all_orders({periodic({0, 1, 0}), dirichlet(2, exact), dirichlet(3, exact)}, exact, rhs);
  // A value on one side of a pair holds on the other too.
  for (const types::boundary_id id : {2, 3})
    check_all_orders({periodic({0, 1, 0}), periodic({2, 3, 1}), dirichlet(id, exact)}, exact, rhs);
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, torus_and_channel);
}
