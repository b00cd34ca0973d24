#ifndef dealvem_multigrid_solver_plan_h
#define dealvem_multigrid_solver_plan_h

#include <ostream>
#include <string>
#include <vector>

namespace dealvem
{
  /**
   * The methods that a solver has chosen, and why. Print the plan to learn why a solve is slow. It
   * is the same on all ranks. Its wording is meant for people, and may change between releases.
   *
   * @see PreconditionPMG::get_plan(), VEMSolverReport::plan
   * @ingroup solvers
   */
  struct SolverPlan
  {
    /// One choice that the solver has made, with its reason.
    struct Decision
    {
      std::string subject; ///< What was to be chosen, such as "smoother".
      std::string choice;  ///< The method or value that was chosen.
      std::string reason;  ///< The measurement or option that led to the choice.

      /// Return the subject, the choice and the reason in one line.
      std::string
      text() const
      {
        return subject + ": " + choice + ", since " + reason;
      }
    };

    /// The decisions, in order from the outer iteration down to the coarsest level.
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
