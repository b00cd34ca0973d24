#ifndef dealvem_numerics_solve_solve_messages_h
#define dealvem_numerics_solve_solve_messages_h

#include <string>

#include "numerics/solve/checked_solve.h"
#include "numerics/solve/quantity_accuracy.h"

namespace dealvem::internal
{
  /// What round-off has done, if it is worth a warning.
  std::optional<std::string>
  describe_round_off(const SolveVerdict &verdict, double tolerance);

  /// How a solve ended that has not converged.
  std::string
  describe_failure(const SolveVerdict &verdict, double tolerance);

  /// What is wrong with a quantity that is not accurate on its own scale.
  std::string
  describe_small_quantity(const QuantityAccuracy &reached);

  /// The likely reason for a problem's bad condition.
  template <int dim>
  std::string
  likely_cause(const CheckedForm<dim> &form, bool is_indefinite);
} // namespace dealvem::internal

#endif
