#include "base/errors.h"
#include "multigrid/plan/factorized_cells.h"
#include "multigrid/plan/tuning.h"

namespace dealvem::internal
{
  namespace
  {
    /// A choice with its reason.
    template <typename Value>
    using Because = std::pair<Value, std::string>;

    bool
    is_convected(const SystemMeasures &system)
    {
      return system.is_velocity &&
             system.size_of({}).rest.convection > tuning::noticeable_convection;
    }

    /// The degree without a stretch.
    Because<double>
    least_smoother_degree(const SystemMeasures  &system,
                          const FactorizedCells &cells,
                          const bool             has_large_blocks)
    {
      using namespace tuning;
      if (cells.has_remaining_contrasts)
        return {degree_for_contrasts, "cells with a high contrast are not factorised"};
      if (system.is_velocity &&
          cells.n_unknowns > system.n_unknowns / velocity_unknowns_per_factorized)
        return {degree_for_contrasts, "this velocity has many difficult cells"};
      if (is_convected(system))
        return {degree_for_convection, "this velocity is convected"};
      if (system.is_velocity)
        return {degree_for_large_blocks,
                "a pressure magnifies what is left of the velocity's error"};
      const std::string blocks = "blocks of up to " + counted(system.largest_block, "unknown");
      if (has_large_blocks)
        return {degree_for_large_blocks, "a second step pays for " + blocks};
      return {1,
              concat("one step is best for ",
                     blocks,
                     system.is_symmetric ? "" : " of a nonsymmetric matrix")};
    }

    Because<unsigned int>
    choose_smoother_degree(const SystemMeasures &system,
                           const PMGOptions     &options,
                           const CyclePlan      &plan)
    {
      using namespace tuning;
      if (options.smoother_degree > 0)
        return {options.smoother_degree, "smoother_degree asks for it"};
      const bool has_large_blocks =
        plan.has_fine_level &&
        system.largest_block >= large_block(system.is_symmetric ? system.dim : 3);
      const auto [least, reason] = least_smoother_degree(system, plan.factorized, has_large_blocks);
      const double stretch       = plan.factorized.remaining_stretch,
                   for_stretch   = std::round(
                     system.dim == 2 ?
                       std::sqrt(stretch - 1) :
                       (has_large_blocks ? factor_for_large_blocks : 1) *
                         std::min(slope_near_round * (stretch - round_stretch), slope * stretch));
      if (for_stretch <= least)
        return {static_cast<unsigned int>(least), reason};
      return {static_cast<unsigned int>(std::min(for_stretch, max_degree(system.dim))),
              concat("cells that act as if ",
                     rounded(stretch),
                     " times as stretched as a ",
                     system.dim == 2 ? "square" : "cube",
                     " are not factorised")};
    }

    double
    smoothing_range(const SystemMeasures &system, const unsigned int degree)
    {
      using namespace tuning;
      if (is_convected(system))
        return range_with_convection;
      if (degree == 1)
        return range_of_one_step;
      return degree * (system.dim == 2 ? std::max(min_range_in_2d, range_slope(2) * (degree - 1)) :
                                         range_slope(3) * degree);
    }

    Because<DegreeOnePlan::Method>
    choose_degree_one_method(const SystemMeasures &system,
                             const PMGOptions     &options,
                             const CyclePlan      &plan)
    {
      using Method          = DegreeOnePlan::Method;
      const std::uint64_t n = system.n_vertex_unknowns;
      if (n <= options.max_direct_coarse_size)
        return {Method::factor, concat("there are at most ", options.max_direct_coarse_size)};
      if (system.dim == 2 && plan.has_fine_level &&
          plan.factorized.n_unknowns >= n / tuning::vertex_unknowns_per_factorized &&
          (system.n_ranks == 1 || n <= tuning::max_gathered_unknowns))
        return {Method::factor, "aggregation does poorly where so many cells are difficult"};
      if (options.coarse_solver == CoarseSolver::aggregation)
        return {Method::aggregation,
                concat("there are more than ", options.max_direct_coarse_size)};
      if (system.is_symmetric)
        return {Method::trilinos_ml, "coarse_solver asks for it"};
      return {Method::aggregation, "ML cannot transpose its cycle, as a nonsymmetric matrix needs"};
    }

    DegreeOnePlan
    plan_degree_one(const DegreeOnePlan::Method method,
                    const SystemMeasures       &system,
                    const PMGOptions           &options,
                    const CyclePlan            &plan)
    {
      using namespace tuning;
      using Modes              = DegreeOnePlan::Modes;
      const unsigned int above = plan.smoother.degree;
      const Modes        modes = options.near_null_space == NearNullSpace::constants ?
                                   Modes::constants :
                                   Modes::rigid_motions;
      if (method == DegreeOnePlan::Method::trilinos_ml)
        return {method,
                modes,
                std::max(min_ml_degree, system.dim == 2 ? 0 : above),
                options.n_coarse_cycles,
                ml_threshold(system.dim)};

      const bool   is_stretched = plan.factorized.remaining_stretch > stretch_for_linear_modes;
      const double degree       = system.dim == 3 ? above :
                                  is_stretched || plan.factorized.has_remaining_contrasts ?
                                                    aggregation_degree_factor * above :
                                                    0;
      return {method,
              is_stretched && (system.dim == 2 || system.n_components == 1) ?
                Modes::linear_functions :
                modes,
              !plan.has_fine_level && options.smoother_degree > 0 ?
                options.smoother_degree :
                static_cast<unsigned int>(std::max(degree, min_aggregation_degree(system.dim))),
              options.n_coarse_cycles};
    }

    std::string
    describe(const DegreeOnePlan &plan, const std::uint64_t n_unknowns)
    {
      const std::string size = counted(n_unknowns, "vertex unknown");
      if (plan.method == DegreeOnePlan::Method::factor)
        return "a direct solver for " + size;
      return concat(counted(plan.n_cycles, "cycle"),
                    plan.method == DegreeOnePlan::Method::aggregation ? " of smoothed aggregation" :
                                                                        " of Trilinos ML",
                    " with ",
                    plan.modes == DegreeOnePlan::Modes::constants     ? "constants" :
                    plan.modes == DegreeOnePlan::Modes::rigid_motions ? "rigid motions" :
                                                                        "linear functions",
                    " for ",
                    size);
    }
  } // namespace

  CyclePlan
  plan_cycle(const SystemMeasures &system, const PMGOptions &options)
  {
    CyclePlan              plan;
    const FactorizedCells &cells = plan.factorized = choose_factorized_cells(system, options);
    plan.has_fine_level = system.n_unknowns > system.n_vertex_unknowns || !system.is_symmetric ||
                          cells.n_unknowns > 0 || system.has_factor_overflowed ||
                          options.coarse_solver != CoarseSolver::aggregation ||
                          system.n_unknowns <= options.max_direct_coarse_size;

    const auto [degree, for_degree] = choose_smoother_degree(system, options, plan);
    plan.smoother                   = {degree,
                                       tuning::eigenvalue_margin,
                                       smoothing_range(system, degree),
                                       cells.n_unknowns > 0 ||
                                         cells.remaining_stretch >= tuning::stretch_for_all_digits};

    const auto [method, for_method] = choose_degree_one_method(system, options, plan);
    plan.degree_one                 = plan_degree_one(method, system, options, plan);

    plan.explanation.decisions = {
      {"factorised cells",
       cells.n_unknowns == 0 ? "none" :
                               concat(std::llround(system.size_of(cells.selection).n_cells),
                                      " with ",
                                      counted(cells.n_unknowns, "unknown")),
       cells.reason},
      {"smoother",
       concat("Chebyshev of degree ",
              plan.has_fine_level ? degree : plan.degree_one.smoother_degree),
       plan.has_fine_level || degree > 1 ?
         for_degree :
         "the aggregation takes over an element of degree 1 with its own smoother"},
      {"coarse solver", describe(plan.degree_one, system.n_vertex_unknowns), for_method}};
    return plan;
  }
} // namespace dealvem::internal
