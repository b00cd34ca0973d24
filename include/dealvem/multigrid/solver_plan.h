#ifndef dealvem_multigrid_solver_plan_h
#define dealvem_multigrid_solver_plan_h

#include <ostream>
#include <string>
#include <vector>

namespace dealvem
{
  /**
   * What a solver has chosen for a system, and why. Print it to learn why a solve is slow. It is
   * the same on all ranks. Its wording is meant for people, and may change between releases.
   *
   * @see PreconditionPMG::get_plan(), VEMSolverReport::plan
   * @ingroup solvers
   */
  struct SolverPlan
  {
    /// One choice.
    struct Decision
    {
      std::string subject; ///< What was to be chosen, such as "smoother".
      std::string choice;  ///< What it is.
      std::string reason;  ///< What the solver has measured or was told, that led to it.

      /// All three in one line.
      std::string
      text() const
      {
        return subject + ": " + choice + ", since " + reason;
      }
    };

    /// From the outer iteration down to the coarsest level.
    std::vector<Decision> decisions;
  };

  /// Write one line for each decision.
  inline std::ostream &
  operator<<(std::ostream &out, const SolverPlan &plan)
  {
    for (const SolverPlan::Decision &decision : plan.decisions)
      out << decision.text() << '\n';
    return out;
  }
} // namespace dealvem

#endif
