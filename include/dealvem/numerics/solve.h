#ifndef dealvem_numerics_solve_h
#define dealvem_numerics_solve_h

#include <dealvem/lac/spectrum.h>
#include <dealvem/multigrid/convergence_monitor.h>
#include <dealvem/multigrid/precondition_published_mg.h>
#include <dealvem/numerics/vem_form.h>

namespace dealvem
{
  /// The linear solvers of solve(). All but `pmg` and `direct` need a symmetric scalar form with no
  /// user-written terms or constraints. The condensed system lacks the cells' interior DoFs.
  enum class LinearSolver
  {
    /// CG on the condensed system, or GMRES if the matrix is nonsymmetric or has a pressure. The
    /// preconditioner is PreconditionPMG or PreconditionSaddlePoint.
    pmg,
    published, ///< PreconditionPublishedMG on the full system.
    amg,       ///< CG on the condensed system with algebraic multigrid (Trilinos ML if available).

    /// A direct solver on rank 0: CHOLMOD, or UMFPACK if the matrix may not be positive definite.
    direct,
    ic, ///< CG with incomplete Cholesky without fill-in on the full system.
    cg  ///< Plain CG on the full system.
  };

  /// The iteration around the multigrid cycle of LinearSolver::published.
  enum class OuterIteration
  {
    stationary, ///< Repeat the cycle, with no Krylov method.
    cg          ///< CG for a symmetric cycle, and flexible CG for one that only post-smooths.
  };

  /// Settings of solve().
  struct VEMSolverOptions
  {
    LinearSolver solver = LinearSolver::pmg; ///< The linear solver to use.

    /// The relative tolerance ‖b - Ax‖ / ‖b‖ of the system that is solved. It must be met both with
    /// the rows as they are and with each row divided by its diagonal entry.
    double             tolerance      = 1e-10;
    unsigned int       max_iterations = 1000;              ///< The limit on iterations.
    PMGOptions         pmg;                                ///< For LinearSolver::pmg.
    PublishedMGOptions published;                          ///< For LinearSolver::published.
    OuterIteration     outer = OuterIteration::stationary; ///< For LinearSolver::published.

    /// Whether to compute the full matrix's extreme eigenvalues too. For symmetric scalar problems.
    bool compute_spectrum = false;
    /// An optional function that receives a message for each phase and iteration.
    std::function<void(const std::string &)> progress;
  };

  /// The result of solve(): its status, timings, warnings and error estimate.
  struct VEMSolverReport
  {
    /// The status, which you should check, the number of iterations, and the true final residual.
    SolveHistory history;
    /// Wall time for constraints, cell matrices, load and condensation.
    double assembly_seconds = 0;
    double setup_seconds    = 0; ///< Wall time for the preconditioner or factorisation.
    double solve_seconds    = 0; ///< Wall time for the iteration and for recovering the moments.
    bool   is_pure_neumann  = false;  ///< If true, the solution with mean zero was chosen.
    std::optional<Spectrum> spectrum; ///< Set if VEMSolverOptions::compute_spectrum is true.

    /// Whether round-off kept the residual above the tolerance. If the solution is still accurate,
    /// the status is SolveStatus::converged.
    bool                     stagnated = false;
    std::vector<std::string> warnings  = {}; ///< Warnings about this solution, to show to users.

    /// An estimate of the error left by the linear solver and round-off: the largest error in a
    /// DoF, divided by the largest DoF. With several quantities, such as velocity and pressure, it
    /// is the worst of their errors. The discretisation error is not included.
    double algebraic_error = 0;
    /// Wall time for estimating #algebraic_error and for checking that the problem is well-posed.
    double check_seconds = 0;
    /// What went wrong and the likely cause, unless the status is SolveStatus::converged.
    std::string failure = {};
    /// The methods that the solver has chosen, and why.
    SolverPlan plan = {};

    /// The rigid motions that nothing holds, such as "the translation along x". The solution has no
    /// part of them.
    std::vector<std::string> free_motions = {};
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
   * Assemble and solve a @p form, or an equation that converts to one, and check the result. The
   * @p solution is any vector that a VectorView accepts, and must already have the right size. It
   * changes only at the end, so the form may read it. Collective.
   *
   * Lack of convergence and an ill-posed problem are reported and not thrown, so check the status.
   * A scalar pure Neumann problem gets the solution with mean zero, and is refused if its sources
   * and boundary fluxes do not balance. Likewise, an elastic body that can move freely gets the
   * solution without rigid motion, and is refused if its loads do not balance.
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
