#ifndef dealvem_multigrid_convergence_monitor_h
#define dealvem_multigrid_convergence_monitor_h

#include <deal.II/lac/solver_control.h>

#include <functional>

namespace dealvem
{
  /// Why an iteration ended.
  enum class SolveStatus
  {
    converged,       ///< It reached the tolerance.
    iteration_limit, ///< It ran out of steps.
    diverged,        ///< Its residual kept growing.
    /// Round-off keeps solve() from the tolerance, and from a solution to trust.
    stagnated,
    /// The residual is small, but solve() has found that the solution is not to be
    /// trusted.
    ill_posed
  };

  /// How an iteration went.
  struct SolveHistory
  {
    SolveStatus  status             = SolveStatus::converged; ///< Why it ended.
    unsigned int n_iterations       = 0;                      ///< N.
    double       relative_residual  = 0;                      ///< ‖r_N‖ / ‖r_0‖.
    double       convergence_factor = 0; ///< The paper's ρ = (‖r_N‖ / ‖r_0‖)^(1/N).
  };

  /**
   * A `SolverControl` for a relative tolerance that stops a diverging iteration early and measures
   * ρ. With `SolverRichardson` and a PreconditionPublishedMG it gives the paper's stationary
   * iteration.
   *
   * @ingroup solvers
   */
  class ConvergenceMonitor : public dealii::SolverControl
  {
  public:
    /// @p on_step, if given, gets the history after each step.
    ConvergenceMonitor(unsigned int                              max_iterations,
                       double                                    relative_tolerance,
                       std::function<void(const SolveHistory &)> on_step = {});

    /// Called by the solver. A residual that has grown 30 times in a row, or by 1e12, has diverged.
    State
    check(unsigned int step, double residual) override;

    /// Also valid after the solver has thrown `NoConvergence`.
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
