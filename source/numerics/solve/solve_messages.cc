#include <iomanip>

#include "base/errors.h"
#include "base/instantiation.h"
#include "numerics/solve/solve_messages.h"

namespace dealvem::internal
{
  namespace
  {
    std::string
    describe_errors(const SolveVerdict &verdict)
    {
      return concat("The solution's relative error from round-off is about ",
                    rounded(verdict.error),
                    verdict.rounding_bound > verdict.error ?
                      ", and the rounding of the matrix may add up to " +
                        rounded(verdict.rounding_bound) :
                      "",
                    '.');
    }
  } // namespace

  std::optional<std::string>
  describe_round_off(const SolveVerdict &verdict, const double tolerance)
  {
    if (verdict.has_stagnated)
      return concat("The residual stagnated at ",
                    rounded(verdict.history.relative_residual),
                    ", above the tolerance of ",
                    tolerance,
                    ": round-off allows no less. ",
                    describe_errors(verdict));
    if (verdict.history.status == SolveStatus::converged &&
        verdict.rounding_bound > std::max(1e-4, tolerance))
      return "The problem is badly conditioned. " + describe_errors(verdict);
    return std::nullopt;
  }

  std::string
  describe_failure(const SolveVerdict &verdict, const double tolerance)
  {
    const SolveHistory &history = verdict.history;
    if (history.status == SolveStatus::stagnated)
      return concat("The solver stagnated at the relative residual ",
                    rounded(history.relative_residual),
                    ", where round-off stops it. ",
                    tolerance < least_tolerance ?
                      "Give a larger tolerance." :
                      "The problem is ill-posed, or too ill-conditioned for double precision.");
    if (history.status == SolveStatus::ill_posed)
      return concat("The problem is ill-posed, or too ill-conditioned for double precision: the "
                    "residual is small, but the solution's relative error may be ",
                    rounded(std::max(verdict.error, verdict.rounding_bound)),
                    '.');
    return concat(history.status == SolveStatus::diverged ? "The iteration diverges" :
                                                            "The solver did not converge",
                  ": after ",
                  history.n_iterations,
                  " iterations the relative residual is ",
                  std::setprecision(3),
                  history.relative_residual,
                  '.');
  }

  std::string
  describe_small_quantity(const QuantityAccuracy &reached)
  {
    return concat("The quantity with component ",
                  reached.component,
                  " has an error of about ",
                  rounded(reached.error),
                  ", which is ",
                  rounded(reached.relative_error),
                  " of its size. ",
                  reached.is_at_round_off ?
                    "That is the round-off of far larger terms. It does no harm if the quantity is "
                    "meant to be zero. Otherwise take those terms, such as an ambient or a "
                    "hydrostatic pressure, out of the data." :
                    "The iteration does not lessen that.");
  }

  template <int dim>
  std::string
  likely_cause(const CheckedForm<dim> &form, const bool is_indefinite)
  {
    if (is_indefinite)
      return "The likely cause is the negative reaction or Robin coefficient. At a resonance there "
             "is no solution, or more than one.";
    if (form.has_advection())
      return "The likely cause is a strong flow that enters where no value is given, or that "
             "nothing holds where it starts. "
             "Give the inflow a Dirichlet or Robin condition.";
    return concat("The likely cause is the contrast of the coefficients or of the cells, or a part "
                  "that is held too weakly.",
                  !form.elasticities.empty() && form.pressures.empty() ?
                    " If lambda is far larger than mu, give that term to add_pressure()." :
                    "",
                  form.has_own_code() ?
                    " Check the signs in your own terms, and that they add their stabilisation. If "
                    "they couple components strongly, choose the direct solver." :
                    "");
  }

  DEALVEM_INSTANTIATE(likely_cause);
} // namespace dealvem::internal
