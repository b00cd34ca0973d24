#ifndef dealvem_multigrid_convergence_monitor_h
#define dealvem_multigrid_convergence_monitor_h

#include <deal.II/lac/solver_control.h>

#include <functional>

namespace dealvem
{
  /// Why an iteration ended.
  enum class SolveStatus
  {
    converged,       ///< The residual reached the tolerance.
    iteration_limit, ///< The iteration ran out of steps.
    diverged,        ///< The residual kept growing.
    /// Round-off kept solve() from reaching the tolerance, and the solution is not reliable.
    stagnated,
    /// The residual is small, but the checks of solve() found that the solution is not reliable.
    ill_posed
  };

  /// The outcome of an iteration, with r_k the residual after k steps.
  struct SolveHistory
  {
    SolveStatus  status             = SolveStatus::converged; ///< Why the iteration ended.
    unsigned int n_iterations       = 0;                      ///< The number of steps N.
    double       relative_residual  = 0;                      ///< ‖r_N‖ / ‖r_0‖.
    double       convergence_factor = 0; ///< The mean reduction ρ = (‖r_N‖ / ‖r_0‖)^(1/N).
  };

  /**
   * A `SolverControl` with a relative tolerance, which stops a diverging iteration early and
   * measures the convergence factor. With `SolverRichardson` and a PreconditionPublishedMG it gives
   * the stationary iteration of Antonietti, Mascotto and Verani.
   *
   * @ingroup solvers
   */
  class ConvergenceMonitor : public dealii::SolverControl
  {
  public:
    /// Create a monitor. If @p on_step is given, it is called with the history after each step.
    ConvergenceMonitor(unsigned int                              max_iterations,
                       double                                    relative_tolerance,
                       std::function<void(const SolveHistory &)> on_step = {});

    /// Tell the solver whether to go on. The iteration has diverged if the residual is 1e12 times
    /// the initial one, or is above the initial one and has grown 30 times in a row.
    State
    check(unsigned int step, double residual) override;

    /// Return the outcome so far. This also works after the solver has thrown `NoConvergence`.
    const SolveHistory &
    get_history() const
    {
      return history;
    }

  private:
    std::function<void(const SolveHistory &)> on_step;
    SolveHistory                              history;
    double                                    relative_tolerance, first_residual = 0;
    unsigned int                              n_increases = 0;
  };
} // namespace dealvem

#endif
