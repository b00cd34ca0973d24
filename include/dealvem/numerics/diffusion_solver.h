#ifndef dealvem_numerics_diffusion_solver_h
#define dealvem_numerics_diffusion_solver_h

#include <dealvem/lac/spectrum.h>
#include <dealvem/multigrid/convergence_monitor.h>
#include <dealvem/multigrid/precondition_pmg.h>
#include <dealvem/multigrid/precondition_published_mg.h>
#include <dealvem/numerics/diffusion_equation.h>

#include <optional>

namespace dealvem
{
  /// The linear solvers of solve_diffusion().
  enum class LinearSolver
  {
    pmg,       ///< CG, or GMRES with advection, and PreconditionPMG on the condensed system.
    published, ///< PreconditionPublishedMG on the full system.
    amg,       ///< CG on the condensed system with Trilinos ML, or without it our own aggregation.
    direct,    ///< On rank 0: CHOLMOD, or UMFPACK with advection or a negative coefficient.
    ic,        ///< CG with incomplete Cholesky without fill-in on the full system.
    cg         ///< Plain CG on the full system.
  };

  /// What drives the published cycle.
  enum class OuterIteration
  {
    stationary, ///< The cycle is repeated.
    cg          ///< CG for a symmetric cycle, and flexible CG for one that only post-smooths.
  };

  /// Settings of solve_diffusion().
  struct DiffusionSolverOptions
  {
    LinearSolver solver = LinearSolver::pmg; ///< See LinearSolver.

    /// For the true residual of the system that is solved, relative to its right-hand side. It
    /// holds both as the rows are and with each divided by its diagonal entry.
    double             tolerance      = 1e-10;
    unsigned int       max_iterations = 1000;              ///< Where to give up.
    PMGOptions         pmg;                                ///< For LinearSolver::pmg.
    PublishedMGOptions published;                          ///< For LinearSolver::published.
    OuterIteration     outer = OuterIteration::stationary; ///< For LinearSolver::published.
    bool compute_spectrum    = false; ///< Also find the ends of the full matrix's spectrum.
    std::function<void(const std::string &)>
      progress; ///< If set, is told of each phase and iteration.
  };

  /// What solve_diffusion() did.
  struct DiffusionSolverReport
  {
    SolveHistory history; ///< Check its status. Its residual is the true one of the solution.
    double       assembly_seconds =
      0; ///< Wall time for constraints, cell matrices, load and condensation.
    double setup_seconds   = 0;     ///< Wall time for the preconditioner or factorisation.
    double solve_seconds   = 0;     ///< Wall time for the iteration and for recovering the moments.
    bool   is_pure_neumann = false; ///< If so, the solution is the one with mean zero.
    std::optional<Spectrum> spectrum; ///< If it was asked for.

    /// Whether round-off ended the iteration above the tolerance. If the solution is accurate all
    /// the same, the status is SolveStatus::converged.
    bool                     stagnated = false;
    std::vector<std::string> warnings  = {}; ///< What a user should know about this solution.

    /// An estimate of the largest error in a DoF, over the largest DoF, that the linear solver and
    /// round-off have left. The error of the discretisation comes on top.
    double algebraic_error = 0;
    /// Wall time for that estimate, and for finding out whether the problem is well-posed.
    double check_seconds = 0;
    /// Unless the status is SolveStatus::converged: what went wrong, and the likely cause.
    std::string failure = {};
  };

  /**
   * Assemble and solve @p equation into @p solution, which must have its size. Lack of convergence
   * and an ill-posed problem are reported and not thrown. Incompatible data of a pure Neumann
   * problem are refused. Collective.
   * @code
   * const DiffusionSolverReport report = solve_diffusion(dof_handler, equation, solution);
   * AssertThrow(report.history.status == SolveStatus::converged, ExcInternalError());
   * @endcode
   *
   * @see DiffusionEquation, DiffusionSolverOptions
   * @ingroup equations
   */
  template <int dim>
  DiffusionSolverReport
  solve_diffusion(const PolygonalDoFHandler<dim> &dof_handler,
                  const DiffusionEquation<dim>   &equation,
                  const VectorView               &solution,
                  const DiffusionSolverOptions   &options = {});
} // namespace dealvem

#endif
