#ifndef dealvem_equations_solve_messages_h
#define dealvem_equations_solve_messages_h

#include <string>

#include "equations/checked_solve.h"

namespace dealvem::internal
{
  /// What round-off has done, if it is worth a warning.
  std::optional<std::string>
  describe_round_off(const SolveVerdict &verdict, double tolerance);

  /// How a solve ended that has not converged.
  std::string
  describe_failure(const SolveVerdict &verdict, double tolerance);

  /// The likely reason for a problem's bad condition.
  std::string
  likely_cause(bool is_indefinite, bool has_advection);
} // namespace dealvem::internal

#endif
