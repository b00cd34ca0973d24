#ifndef dealvem_numerics_solve_solve_messages_h
#define dealvem_numerics_solve_solve_messages_h

#include <string>

#include "numerics/solve/checked_solve.h"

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
  likely_cause(bool is_indefinite, bool has_advection, bool has_own_code);
} // namespace dealvem::internal

#endif
