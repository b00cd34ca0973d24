#ifndef dealvem_app_solve_run_h
#define dealvem_app_solve_run_h

#include <deal.II/base/timer.h>

#include <dealvem/numerics/results.h>

#include "app/input/problem_input.h"
#include "app/report.h"

namespace dealvem::app
{
  using Solution = dealii::LinearAlgebra::distributed::Vector<double>;

  /// What the analyses of `dealvem solve` share: the mesh and the problem, and all that goes into
  /// the report. Functions are collective.
  template <int dim>
  struct SolveRun
  {
    explicit SolveRun(const Settings &settings);

    /// A run that has taken two seconds gets a line a second at most.
    void
    tell(const std::string &message);

    void
    distribute_dofs();

    /// A zero vector for the DoFs.
    Solution
    new_vector() const
    {
      return {dof_handler.locally_owned_dofs(), MPI_COMM_WORLD};
    }

    /// Take the report of a solve, add up its times, and start the #counts anew. Returns whether it
    /// has converged.
    bool
    record(const VEMSolverReport &report);

    /// Add the errors against --exact and --exact-gradient to the #counts.
    void
    compare_with_exact(const Solution &solution);

    /// Write --output, with the @p indicators of the error.
    void
    write(VEMDataOut<dim> &data_out, const dealii::Vector<double> &indicators);

    const Settings             &settings;
    Job                         job;
    VEMSolverOptions            options;
    PolygonalTriangulation<dim> mesh{MPI_COMM_WORLD};
    std::optional<Problem<dim>> problem;
    VEMCollection<dim>          elements;
    PolygonalDoFHandler<dim>    dof_handler{mesh};
    /// For an effective tensor, unless its periodic sides were given.
    std::optional<PeriodicBox<dim>> box;

    VEMSolverReport last_solve;
    /// The sizes and errors of the last solve, what the analysis has found, and those sizes for
    /// each round of --adapt.
    Report              counts, findings;
    std::vector<Report> rounds;
    std::string         output_name;

    struct
    {
      double mesh = 0, assembly = 0, setup = 0, solve = 0, check = 0;
    } seconds;

    dealii::Timer clock;
    double        next_message = 2;
  };

  /// Solve once, or adapt the mesh between solves.
  template <int dim>
  void
  run_steady(SolveRun<dim> &run);

  template <int dim>
  void
  run_modes(SolveRun<dim> &run);

  template <int dim>
  void
  run_transient(SolveRun<dim> &run);

  template <int dim>
  void
  run_effective_tensor(SolveRun<dim> &run);
} // namespace dealvem::app

#endif
