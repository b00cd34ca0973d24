#include <dealvem/multigrid/convergence_monitor.h>

#include "base/errors.h"

namespace dealvem
{
  ConvergenceMonitor::ConvergenceMonitor(const unsigned int max_iterations,
                                         const double       relative_tolerance,
                                         std::function<void(const SolveHistory &)> on_step)
    : SolverControl(max_iterations, 0., false, false)
    , on_step(std::move(on_step))
    , relative_tolerance(relative_tolerance)
  {
    internal::require(relative_tolerance > 0 && relative_tolerance < 1,
                      "The tolerance must lie between 0 and 1, not ",
                      relative_tolerance,
                      '.');
  }

  ConvergenceMonitor::State
  ConvergenceMonitor::check(const unsigned int step, const double residual)
  {
    if (step == 0)
      {
        first_residual = residual;
        set_tolerance(std::isfinite(residual) ? relative_tolerance * residual : 0);
      }
    const double relative = residual == 0 ? 0 : residual / first_residual;
    n_increases           = step > 0 && relative > history.relative_residual ? n_increases + 1 : 0;
    history               = {
                    SolveStatus::converged, step, relative, step > 0 ? std::pow(relative, 1. / step) : 0};

    const State state = SolverControl::check(step, residual);
    if (state != success)
      history.status = !(relative < 1e12) || (relative > 1 && n_increases >= 30) ?
                         SolveStatus::diverged :
                         SolveStatus::iteration_limit;
    if (on_step)
      on_step(history);
    return history.status == SolveStatus::diverged ? failure : state;
  }
} // namespace dealvem
