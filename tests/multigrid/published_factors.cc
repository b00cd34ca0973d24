// The published cycle's convergence factors are those of an independent implementation.

#include <deal.II/lac/identity_matrix.h>

#include "multigrid/paper_problem.h"
#include "tests.h"

void
convergence_factors()
{
  Mesh mesh;

  for (const auto &row : read_table("cycles.tsv"))

    {
      PolygonalGridIn::read(mesh, TEST_DATA "/" + row[0]);
      const unsigned int     degree        = std::stoi(row[2]);
      const bool             is_richardson = row[1] == "richardson";
      DiffusionSolverOptions options;
      options.solver    = LinearSolver::published;
      options.tolerance = 1e-8;
      options.published.smoother =
        is_richardson ? PublishedSmoother::richardson : PublishedSmoother::gauss_seidel;
      options.published.n_levels          = std::stoi(row[3]);
      options.published.n_smoothing_steps = std::stoi(row[4]);
      for (unsigned int k = 0; k + 1 < options.published.n_levels && is_richardson; ++k)
        options.published.eigenvalues.push_back(
          spectrum_of(mesh, paper_element(degree - k)).largest_eigenvalue);
      Handler dofs(mesh);
      dofs.distribute_dofs(paper_element(degree));
      Vector<double> solution(dofs.n_dofs());
      for (const unsigned int column : {5, 6})
        {
          options.published.cycle = column == 5 ? CycleType::w : CycleType::v;
          const SolveHistory history =
            solve_diffusion(dofs, poisson(mesh, load, zero), solution, options).history;
          const double      rho  = history.convergence_factor;
          const std::string name = concat(row[0],
                                          ' ',
                                          row[1],
                                          " p=",
                                          degree,
                                          " K=",
                                          row[3],
                                          " m=",
                                          row[4],
                                          " in column ",
                                          column);
          print(name,
                ": ",
                history.status == SolveStatus::diverged ? "diverges" : "ρ = " + decimals(rho, 2));
          if (row[column] == "diverges")
            {
              check(history.status == SolveStatus::diverged, name + " diverges");
              continue;
            }
          const double expected = std::stod(row[column]);
          check(rho < 1 && history.status != SolveStatus::diverged, name + " converges");
          check_close(rho, expected, is_richardson ? 0.005 : 0.1, name);
          // Near 1, a difference of 0.1 says nothing, so compare the numbers of steps too.
          check_close(std::log2(std::log(rho) / std::log(expected)),
                      0,
                      1,
                      "log2 of the ratio of steps for " + name);
        }
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, convergence_factors);
}
