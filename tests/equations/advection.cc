// With advection, polynomials stay exact with and without SUPG, orders are optimal, a layer does
// not spoil the rest, and a floating problem is solved or refused.

#include "both_dimensions.h"
#include "trilinos_helpers.h"

template <int dim>
struct Flow : TensorFunction<1, dim>
{
  explicit Flow(const double speed, const double shear = 0)
    : speed(speed)
    , shear(shear)
  {}

  Tensor<1, dim>
  value(const Point<dim> &x) const override
  {
    return speed * ((1 + shear * std::sin(3 * x[1])) * Point<dim>::unit_vector(0) +
                    0.5 * Point<dim>::unit_vector(dim - 1));
  }

  double speed, shear;
};

/// For -Δu + b · ∇u + c u.
template <int dim, typename Exact>
Solved
solve_with(const PolygonalTriangulation<dim> &mesh,
           const unsigned int                 degree,
           const Exact                       &exact,
           const Flow<dim>                   &b,
           const double                       c,
           const LinearSolver                 solver = LinearSolver::pmg)
{
  const ScalarFunctionFromFunctionObject<dim> rhs([&](const Point<dim> &x) {
    return exact.rhs.value(x) + b.value(x) * exact.gradient(x) + c * exact.value(x);
  });
  const Functions::ConstantFunction<dim>      reaction(c);
  DiffusionEquation<dim>                      equation = poisson(mesh, rhs, exact);
  equation.advection                                   = &b;
  equation.reaction                                    = &reaction;
  DiffusionSolverOptions options;
  options.solver    = solver;
  options.tolerance = 1e-13;
  return solve_and_compare(mesh, FE_VEM<dim>(degree), equation, exact, options);
}

template <int dim>
void
check_patch_test()
{
  PolygonalTriangulation<dim> mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 20);
  for (int degree = 1; degree <= 8 - 2 * dim + 1; ++degree)
    for (const double speed : {1., 200., 1e6})
      check_below(solve_with(mesh,
                             degree,
                             Polynomial<dim>(degree),
                             Flow<dim>(speed),
                             3,
                             degree % 2 == 0 ? LinearSolver::direct : LinearSolver::pmg)
                    .l2,
                  1e-10,
                  concat("the patch test at degree ", degree, " and speed ", speed));
}

void
check_orders()
{
  Mesh coarse(MPI_COMM_WORLD), fine(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(coarse, 128);
  PolygonalGridGenerator::voronoi(fine, 512);
  for (unsigned int degree = 2; degree <= 4; ++degree)
    for (const double speed : {5., 1e6})
      {
        const Flow<2> b(speed, 0.5);
        const double  order = std::log2(solve_with(coarse, degree, WaveSolution(), b, 0).l2 /
                                       solve_with(fine, degree, WaveSolution(), b, 0).l2);
        print("p = ", degree, ", b = ", speed, ": L2 order ", decimals(order, 1));
        check(order > degree + (speed < 10 ? 0.75 : 0.4),
              "the order, which is p + 1/2 where advection dominates");
      }
}

// -Δu + b ∂u/∂x = b has u = x up to a layer of width 1 / b at the outflow.
void
check_layer()
{
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 400);
  colorize(mesh);
  const Functions::ConstantFunction<2> rhs(1e5), zero(0);
  const ConstantTensorFunction<1, 2>   b(Point<2>(1e5, 0));
  DiffusionEquation<2>                 equation;
  equation.rhs       = &rhs;
  equation.dirichlet = {{0, &zero}, {1, &zero}};
  equation.advection = &b;
  Handler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<2>(3));
  Solution u(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  check(solve_diffusion(dofs, equation, u).history.status == SolveStatus::converged, "the solve");
  for (const double x : {0.1, 0.4, 0.7})
    check_close(VEMVectorTools::point_value(dofs, u, {x, 0.43}), x, 1e-3, "ahead of the layer");
  DiffusionSolverOptions options;
  options.solver = LinearSolver::cg;
  show_refusal([&] { solve_diffusion(dofs, equation, u, options); }, "pmg or direct");
}

void
check_floating()
{
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::squares(mesh, 144);
  colorize(mesh);
  Handler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<2>(4));
  const double                         k      = 2 * numbers::PI;
  double                               offset = 0;
  const Functions::ConstantFunction<2> tiny(1e-9);
  const ConstantTensorFunction<1, 2>   b(Point<2>(30, 0));
  const ScalarFunction                 exact([&](const Point<2> &x) { return std::sin(k * x[0]); }),
    rhs([&](const Point<2> &x) {
      return k * k * std::sin(k * x[0]) + 30 * k * std::cos(k * x[0]) + offset;
    });
  DiffusionEquation<2> equation;
  equation.rhs       = &rhs;
  equation.advection = &b;
  equation.periodic  = {{0, 1, 0}};
  Solution u(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  check(solve_diffusion(dofs, equation, u).warnings.empty(), "compatible data");
  check_below(l2_error(dofs, u, exact), 1e-5, "the solution with mean zero");
  offset = 20;
  show_refusal([&] { solve_diffusion(dofs, equation, u); }, "incompatible");
  equation.reaction = &tiny;
  solve_diffusion(dofs, equation, u);
  check_close(VEMVectorTools::compute_mean_value(dofs, u) * 1e-9,
              20,
              1e-6,
              "the level under a tiny reaction");
}

// A user's own streamline diffusion, with and without its part of the stabilisation's weight.
void
check_stabilization_weight()
{
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 200);
  Handler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<2>(2));
  const WaveSolution        exact;
  const Point<2>            b(1, 0.5);
  constexpr double          k = 1e-8;
  AffineConstraints<double> constraints;
  VEMMatrixTools::make_constraints(dofs, poisson(mesh, exact, exact), constraints);
  std::vector<double> errors;
  for (const double share : {1., 0.})
    {
      CondensedSystem<2> system;
      system.reinit(dofs, constraints);
      system.assemble([&, values = VEMValues<2>(dofs.get_fe(), update_values | update_gradients)](
                        const auto &cell, FullMatrix<double> &matrix, Vector<double> &rhs) mutable {
        values.reinit(cell);
        const double tau = cell->diameter() / (4 * b.norm());
        matrix           = values.stabilization(k + share * tau * b.norm_square());
        for (const unsigned int q : values.quadrature_point_indices())
          for (const unsigned int i : values.dof_indices())
            {
              const double test =
                (values.shape_value(i, q) + tau * (b * values.shape_grad(i, q))) * values.JxW(q);
              rhs(i) += b * exact.gradient(values.quadrature_point(q)) * test;
              for (const unsigned int j : values.dof_indices())
                matrix(i, j) += b * values.shape_grad(j, q) * test;
            }
      });
      TrilinosWrappers::SparseMatrix matrix;
      system.copy_matrix(matrix);
      Solution u(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
      system.recover_solution(direct_solution(matrix, system.get_rhs()), u);
      errors.push_back((u -= interpolant(dofs, exact)).linfty_norm());
    }
  print("log10 of the largest error of a DoF: ",
        decimals(std::log10(errors[0]), 0),
        ", and with the weight k alone ",
        decimals(std::log10(errors[1]), 0));
  check(errors[1] > 10 * errors[0], "the weight matters");
}

void
test()
{
  check_stabilization_weight();
  check_patch_test<2>();
  check_patch_test<3>();
  check_orders();
  check_layer();
  check_floating();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
