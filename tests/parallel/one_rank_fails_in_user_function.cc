// When a user's function throws on one rank, all ranks throw. If not, this test hangs.

#include <dealvem/numerics/error_estimator.h>

#include "parallel/last_rank.h"
#include "tests.h"

void
user_functions()
{
  Setup                                s;
  const ScalarFunction                 bad(fail_on_last_rank);
  const Functions::ConstantFunction<2> one(1);
  std::vector<DiffusionEquation<2>>    equations(7);
  equations[0].rhs = equations[1].diffusion = equations[2].reaction = &bad;
  for (const types::boundary_id id : {0, 1, 2, 3})
    {
      equations[3].neumann[id] = equations[6].dirichlet[id] = &bad;
      equations[4].robin[id]                                = {&bad, &one};
      equations[5].robin[id]                                = {&one, &bad};
    }
  DiffusionSolverOptions options;
  for (const DiffusionEquation<2> &equation : equations)
    {
      for (const LinearSolver solver : {LinearSolver::pmg, LinearSolver::direct, LinearSolver::cg})
        {
          options.solver = solver;
          check_refused([&] { solve_diffusion(s.dofs, equation, s.u, options); }, "own error");
        }
      if (equation.dirichlet.empty())
        check_refused([&] { VEMErrorEstimator::estimate(s.dofs, equation, s.u, s.per_cell); },
                      "own error");
    }

  CondensedSystem<2> system;
  system.reinit(s.dofs, s.none);
  Mesh other(MPI_COMM_WORLD);
  check_all("own error",
            {[&] { VEMVectorTools::interpolate(s.dofs, bad, s.u); },
             [&] { VEMVectorTools::compute_error(s.dofs, s.u, bad, VectorTools::L2_norm); },
             [&] { PolygonalGridTools::set_boundary_ids(s.mesh, bad); },
             [&] {
               PolygonalGridTools::transform(
                 [](const Point<2> &x) { return fail_on_last_rank() * x; }, s.mesh);
             },
             [&] {
               PolygonalGridGenerator::voronoi(other, 50, {0, 2, &bad});
             },
             [&] {
               system.assemble(
                 [](const auto &, auto &matrix, auto &) { matrix.diagadd(fail_on_last_rank()); });
             }});
  check_refused(
    [&] {
      system.assemble([](const auto &, auto &matrix, auto &) {
        if (is_last_rank())
          throw 7; // NOLINT(misc-throw-by-value-catch-by-reference)
        matrix.diagadd(1);
      });
    },
    "not a std::exception");

  for (const char *phase : {"assembling", "iteration 2"})
    {
      DiffusionSolverOptions talking;
      talking.progress = [&](const std::string &message) {
        if (message.rfind(phase, 0) == 0)
          fail_on_last_rank();
      };
      check_refused([&] { solve_diffusion(s.dofs, poisson(s.mesh, one, one), s.u, talking); },
                    "own error");
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, user_functions);
}
