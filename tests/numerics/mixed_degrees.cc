// With mixed degrees, the solver and all tools are exact for polynomials of the lowest.

#include <deal.II/dofs/dof_tools.h>

#include <dealvem/grid/grid_refinement.h>
#include <dealvem/numerics/error_estimator.h>
#include <dealvem/numerics/solution_transfer.h>

#include "tests.h"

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
      print("degrees from ",
            lowest,
            ": exact before and after refining to ",
            mesh.n_active_cells(),
            " cells and ",
            dofs.n_dofs(),
            " DoFs");
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, mixed_degrees);
}
