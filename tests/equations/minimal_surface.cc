// Newton's method converges quadratically to Scherk's minimal surface over a disk, at the optimal
// orders. It stalls if the residual lacks the stabilisation.

#include <deal.II/lac/solver_gmres.h>

#include "both_dimensions.h"

struct Scherk : Function<2>
{
  double
  value(const Point<2> &x, unsigned int = 0) const override
  {
    return std::log(std::cos(0.7 * x[1]) / std::cos(0.7 * x[0])) / 0.7;
  }

  Tensor<1, 2>
  gradient(const Point<2> &x, unsigned int = 0) const override
  {
    return Point<2>(std::tan(0.7 * x[0]), -std::tan(0.7 * x[1]));
  }
};

enum class Residual
{
  whole,
  without_stabilization
};

/// The sizes of the updates.
std::vector<double>
run_newton(const Handler &dofs, Solution &u, const Residual residual)
{
  const Functions::ZeroFunction<2> zero;
  const Scherk                     exact;
  u = interpolant(dofs, exact);
  solve_diffusion(dofs, poisson(dofs.get_triangulation(), zero, exact), u);
  AffineConstraints<double> constraints;
  VEMMatrixTools::make_constraints(
    dofs, poisson(dofs.get_triangulation(), zero, zero), constraints);
  CondensedSystem<2> system;
  system.reinit(dofs, constraints);
  std::vector<double> sizes;
  while (sizes.size() < 7 && (sizes.empty() || sizes.back() > 1e-11))
    {
      u.update_ghost_values();
      system.assemble([&, values = VEMValues<2>(dofs.get_fe(), update_gradients, {2})](
                        const auto &cell, FullMatrix<double> &matrix, Vector<double> &rhs) mutable {
        values.reinit(cell);
        std::vector<Tensor<1, 2>> gradients;
        values.get_function_gradients(u, gradients);
        const double        area = cell->measure();
        double              mean = 0;
        Vector<double>      derivatives(values.dofs_per_cell);
        std::vector<double> shapes(2 * derivatives.size());
        for (const unsigned int q : values.quadrature_point_indices())
          {
            const double a      = 1 / std::sqrt(1 + gradients[q].norm_square()),
                         weight = a * values.JxW(q);
            mean += weight / area;
            for (const unsigned int j : values.dof_indices())
              values.shape_grad(j, q).unroll(&shapes[2 * j], &shapes[2 * j] + 2);
            for (const unsigned int i : values.dof_indices())
              {
                const double       slope = gradients[q] * values.shape_grad(i, q);
                const Tensor<1, 2> flux =
                  weight * (values.shape_grad(i, q) - a * a * slope * gradients[q]);
                derivatives[i] -= a * a * slope * weight / area;
                rhs[i] -= weight * slope;
                // On plain numbers, since the tests are not optimised.
                const double x = flux[0], y = flux[1], *shape = shapes.data();
                for (double *entry = &matrix(i, 0), *end = entry + matrix.n(); entry != end;
                     shape += 2)
                  *entry++ += x * shape[0] + y * shape[1];
              }
          }
        if (residual == Residual::whole)
          values.add_stabilization(mean, derivatives, u, matrix, rhs);
        else
          matrix.add(1., values.stabilization(mean));
      });
      PreconditionPMG<2> preconditioner;
      preconditioner.initialize(system);
      Solution x, update(dofs.locally_owned_dofs(), dofs.locally_relevant_dofs(), MPI_COMM_WORLD);
      system.initialize_vector(x);
      ConvergenceMonitor monitor(100, 1e-8);
      SolverGMRES<Solution>(monitor).solve(system, x, system.get_rhs(), preconditioner);
      system.recover_solution(x, update);
      u.zero_out_ghost_values();
      u += update;
      sizes.push_back(update.linfty_norm());
    }
  return sizes;
}

void
test()
{
  Mesh     mesh(MPI_COMM_WORLD);
  Handler  dofs(mesh);
  Solution u;
  for (unsigned int degree = 1; degree <= 4; ++degree)
    {
      std::vector<double> l2, h1;
      for (const unsigned int n_cells : {60, 240})
        {
          PolygonalGridGenerator::disk(mesh, degree == 1 ? 4 * n_cells : n_cells);
          dofs.distribute_dofs(FE_VEM<2>(degree));
          const std::vector<double> sizes = run_newton(dofs, u, Residual::whole);
          check(sizes.back() <= 1e-11, "Newton's method converges");
          for (unsigned int k = 1; k < sizes.size(); ++k)
            check_below(sizes[k],
                        20 * sizes[k - 1] * sizes[k - 1] + 1e-13,
                        "an update is the square of the last");
          l2.push_back(l2_error(dofs, u, Scherk()));
          h1.push_back(VEMVectorTools::compute_error(dofs, u, Scherk(), VectorTools::H1_seminorm));
        }
      const double order_l2 = std::log2(l2[0] / l2[1]), order_h1 = std::log2(h1[0] / h1[1]);
      print("p = ",
            degree,
            ": orders ",
            decimals(order_l2, 1),
            " in L2 and ",
            decimals(order_h1, 1),
            " in H1");
      check(order_l2 > degree + 0.7 && order_h1 > degree - 0.3, "the orders");
    }
  dofs.distribute_dofs(FE_VEM<2>(2));
  const std::vector<double> sizes = run_newton(dofs, u, Residual::without_stabilization);
  check(sizes.back() > 0.5 * sizes[sizes.size() - 2] && sizes.back() > 1e-7,
        "without the stabilisation it stalls");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
