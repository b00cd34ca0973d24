// An anisotropy is smoothed where a factor would cost more, and factorised where not. Both give the
// same solution.

#include <deal.II/base/tensor_function.h>

#include "tests.h"

unsigned int
count_for(const Handler &dofs,
          const double   contrast,
          const double   angle,
          const double   max_factor_entries)
{
  const Point<2>     along(std::cos(angle), std::sin(angle));
  const Tensor<2, 2> k =
    Tensor<2, 2>(unit_symmetric_tensor<2>()) + (contrast - 1) * outer_product(along, along);
  const ConstantTensorFunction<2, 2> coefficient(k);
  const ScalarFunction exact([](const Point<2> &x) { return 1 + x[0] * (x[1] - 2 * x[0]); });
  const Functions::ConstantFunction<2> rhs(4 * k[0][0] - 2 * k[0][1]);
  DiffusionEquation<2>                 equation = poisson(dofs.get_triangulation(), rhs, exact);
  equation.diffusion_tensor                     = &coefficient;
  DiffusionSolverOptions options;
  options.pmg.max_factor_entries = max_factor_entries;
  TrilinosVector     solution(dofs.locally_owned_dofs(), dofs.get_communicator());
  const SolveHistory history = solve_diffusion(dofs, equation, solution, options).history;
  check(history.status == SolveStatus::converged, "the solve converges");
  check_below(VEMVectorTools::compute_error(dofs, solution, exact, VectorTools::L2_norm),
              1e-7,
              "the error of the patch test");
  return history.n_iterations;
}

void
test()
{
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 3000);
  Handler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<2>(3));
  show_count(count_for(dofs, 1000, 0.5, 2e7), 3, "the count with a small factor");
  show_count(count_for(dofs, 1e7, 0.5, 0), 3, "the count where no smoothing would do");
  for (const double angle : {0., 0.2, 0.8, 1.6})
    {
      const unsigned int count = count_for(dofs, 1000, angle, 0);
      check(count > 3, "smoothing is chosen");
      show_count(count, 30, concat("the count with smoothing at the angle ", angle));
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
