#ifndef dealvem_numerics_solve_h
#define dealvem_numerics_solve_h

#include <dealvem/lac/spectrum.h>
#include <dealvem/multigrid/convergence_monitor.h>
#include <dealvem/multigrid/precondition_published_mg.h>
#include <dealvem/numerics/vem_form.h>

namespace dealvem
{
  /// The linear solvers of solve(). All but `pmg` and `direct` need a symmetric scalar form without
  /// code of your own.
  enum class LinearSolver
  {
    /// CG, or GMRES if the matrix is not symmetric or has a pressure, on the condensed system. It
    /// is preconditioned by PreconditionPMG or PreconditionSaddlePoint.
    pmg,
    published, ///< PreconditionPublishedMG on the full system.
    amg,       ///< CG on the condensed system with Trilinos ML, or without it our own aggregation.
               /// On rank 0: CHOLMOD, or UMFPACK if the matrix may not be positive definite.
    direct,
    ic, ///< CG with incomplete Cholesky without fill-in on the full system.
    cg  ///< Plain CG on the full system.
  };

  /// What drives the published cycle.
  enum class OuterIteration
  {
    stationary, ///< The cycle is repeated.
    cg          ///< CG for a symmetric cycle, and flexible CG for one that only post-smooths.
  };

  /// Settings of solve().
  struct VEMSolverOptions
  {
    LinearSolver solver = LinearSolver::pmg; ///< See LinearSolver.

    /// For the true residual of the system that is solved, relative to its right-hand side. It
    /// holds both as the rows are and with each divided by its diagonal entry.
    double             tolerance      = 1e-10;
    unsigned int       max_iterations = 1000;              ///< Where to give up.
    PMGOptions         pmg;                                ///< For LinearSolver::pmg.
    PublishedMGOptions published;                          ///< For LinearSolver::published.
    OuterIteration     outer = OuterIteration::stationary; ///< For LinearSolver::published.

    /// Whether to find the ends of the full matrix's spectrum too, for a scalar problem.
    bool compute_spectrum = false;
    /// If set, is told of each phase and iteration.
    std::function<void(const std::string &)> progress;
  };

  /// What solve() did.
  struct VEMSolverReport
  {
    /// Check its status. Its residual is the true one of the solution.
    SolveHistory history;
    /// Wall time for constraints, cell matrices, load and condensation.
    double assembly_seconds = 0;
    double setup_seconds    = 0; ///< Wall time for the preconditioner or factorisation.
    double solve_seconds    = 0; ///< Wall time for the iteration and for recovering the moments.
    bool   is_pure_neumann  = false;  ///< If so, the solution is the one with mean zero.
    std::optional<Spectrum> spectrum; ///< If it was asked for.

    /// Whether round-off ended the iteration above the tolerance. If the solution is accurate all
    /// the same, the status is SolveStatus::converged.
    bool                     stagnated = false;
    std::vector<std::string> warnings  = {}; ///< What a user should know about this solution.

    /// An estimate of the largest error in a DoF, over the largest DoF, that the linear solver and
    /// round-off have left. With several quantities it is the worst of theirs. The error of the
    /// discretisation comes on top.
    double algebraic_error = 0;
    /// Wall time for that estimate, and for finding out whether the problem is well-posed.
    double check_seconds = 0;
    /// Unless the status is SolveStatus::converged: what went wrong, and the likely cause.
    std::string failure = {};
    /// What the solver has chosen, and why.
    SolverPlan plan = {};
  };

  namespace internal
  {
    /// A VectorView drops the ghost entries, which the form may read. So @p open_solution is called
    /// last.
    template <int dim>
    VEMSolverReport
    solve_form(const PolygonalDoFHandler<dim>    &dof_handler,
               const VEMForm<dim>                &form,
               const ConstVectorView             &solution,
               const std::function<VectorView()> &open_solution,
               const VEMSolverOptions            &options);
  } // namespace internal

  /**
   * Assemble and solve a @p form, or an equation that turns into one, and check the result. The
   * @p solution is any vector that a VectorView takes, and must have its size. It changes only at
   * the end, so the form may read it. Collective.
   *
   * Lack of convergence and an ill-posed problem are reported and not thrown, so look at the
   * status. A scalar problem that nothing holds gets the solution with mean zero, and is refused if
   * its loads do not balance. A body that can move freely is refused.
   *
   * @see VEMForm, VEMSolverOptions
   * @ingroup equations
   */
  template <int dim, typename VectorType>
  VEMSolverReport
  solve(const PolygonalDoFHandler<dim>    &dof_handler,
        const internal::FormArgument<dim> &form,
        VectorType                        &solution,
        const VEMSolverOptions            &options = {})
  {
    return internal::solve_form(
      dof_handler, form, solution, [&] { return VectorView(solution); }, options);
  }
} // namespace dealvem

#endif
