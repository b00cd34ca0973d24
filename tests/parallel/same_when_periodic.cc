// A user's periodic matrix gives on several ranks what it gives on one.

#include "tests.h"

void
periodic_user_matrix()
{
  compare("a periodic matrix", [](const MPI_Comm comm) {
    const ScalarFunction exact([](const Point<2> &x) {
      return std::sin(2 * numbers::PI * x[0] + 1) * std::cos(2 * numbers::PI * x[1]);
    });
    const ScalarFunction rhs(
      [&](const Point<2> &x) { return (1 + 8 * numbers::PI * numbers::PI) * exact.value(x); });
    const Functions::ConstantFunction<2> one(1);
    Mesh                                 mesh(comm);
    PolygonalGridGenerator::voronoi(mesh, 200);
    colorize(mesh);
    DiffusionEquation<2> equation;
    equation.rhs      = &rhs;
    equation.reaction = &one;
    equation.periodic = {{0, 1, 0}, {2, 3, 1}};
    for (const PeriodicBoundaries &pair : equation.periodic)
      PolygonalGridTools::make_periodic(mesh, pair);
    Handler dofs(mesh);
    dofs.distribute_dofs(FE_VEM<2>(3));
    AffineConstraints<double> constraints;
    VEMMatrixTools::make_constraints(dofs, equation, constraints);
    TrilinosVector     x(dofs.locally_owned_dofs(), comm), condensed = x;
    const unsigned int n_iterations = solve_assembled(dofs, equation, constraints, x);
    check_below(n_iterations, 30, "the count");
    solve_diffusion(dofs, equation, condensed);
    check_below((condensed -= x).linfty_norm(), 1e-8, "the difference from the condensed solution");
    const double error = VEMVectorTools::compute_error(dofs, x, exact, VectorTools::L2_norm);
    check_below(error, 1e-4, "the periodic error");
    return Results{
      error, VEMVectorTools::point_value(dofs, x, Point<2>(0.1, 0.1)), 1. * n_iterations};
  });
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, periodic_user_matrix);
}
