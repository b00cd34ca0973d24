#include <iomanip>

#include "base/errors.h"
#include "multigrid/plan/factorized_cells.h"
#include "multigrid/plan/tuning.h"

namespace dealvem::internal
{
  namespace
  {
    CellSelection
    difficult_cells(const double max_elongation)
    {
      return {{max_elongation, tuning::high_contrast, tuning::dominant_convection}};
    }

    CellSelection
    elongated_cells(const double max_elongation)
    {
      return {{max_elongation, CellSelection::no_limit, CellSelection::no_limit}};
    }

    /// "an elongation above 2.25 (up to 30)" and so on, for those limits that some cell exceeds.
    std::string
    describe_excess(const CellDifficulty &limits, const CellDifficulty &worst)
    {
      std::string text;
      const auto  add = [&](const char *name, const double limit, const double largest) {
        if (largest > limit)
          text += concat(text.empty() ? "" : " or ",
                         name,
                         " above ",
                         std::setprecision(4),
                         limit,
                         " (up to ",
                         largest,
                         ')');
      };
      add("an elongation", limits.elongation, worst.elongation);
      add("a contrast or anisotropy", limits.contrast, worst.contrast);
      add("a ratio of convection to viscosity", limits.convection, worst.convection);
      return text;
    }

    double
    predict_time(const SystemMeasures &system, const FactorSize &factor, const double stretch)
    {
      using namespace tuning;
      const double n_products = std::max(products_per_stretch * stretch, min_products),
                   product    = system.n_entries / 2 + time_per_listed_unknown * system.n_listed;
      return n_products * (product + time_to_apply_factor * factor.n_entries) +
             time_to_store_factor * factor.n_entries + time_per_operation * factor.n_operations;
    }

    /// Spare the cells up to that stretch for which the whole solve is predicted to be fastest.
    FactorizedCells
    choose_in_2d(const SystemMeasures &system, const PMGOptions &options)
    {
      FactorizedCells chosen = {difficult_cells(options.max_elongation)};
      // Such a limit asks for cells whose difficulty is unknown here.
      if (options.max_elongation < PMGOptions().max_elongation)
        {
          chosen.reason = ", and a max_elongation below its default lifts max_factor_entries";
          return chosen;
        }
      // GMRES suffers far more from a weak smoother than CG does.
      if (!system.is_symmetric || system.is_velocity ||
          !(tuning::max_fill * system.size_of(chosen.selection).n_entries / 2 >
            std::max(options.max_factor_entries, 0.)))
        return chosen;
      const FactorSize whole = system.predict_factor(chosen.selection);
      if (whole.n_entries <= options.max_factor_entries)
        return chosen;

      double        least_time = predict_time(system, whole, 1), last_stretch = 1;
      CellSelection trial = chosen.selection;
      for (trial.spared_stretch = tuning::first_spared_stretch;
           trial.spared_stretch < tuning::last_spared_stretch;
           trial.spared_stretch *= 2)
        {
          const double stretch = system.remaining_stretch(trial);
          if (std::exchange(last_stretch, stretch) == stretch ||
              predict_time(system, {}, stretch) > least_time)
            continue;
          if (const double time = predict_time(system, system.predict_factor(trial), stretch);
              time < least_time)
            std::tie(least_time, chosen.selection, chosen.remaining_stretch) =
              std::tie(time, trial, stretch);
        }
      chosen.reason =
        concat(", but their factor would have ",
               rounded(whole.n_entries),
               " entries, and ",
               chosen.selection.spared_stretch > 0 ?
                 concat("smoothing is predicted to be faster up to an aspect ratio of ",
                        rounded(chosen.remaining_stretch)) :
                 "smoothing is predicted to be slower still");
      return chosen;
    }

    /// Raise the limit of the elongation until the cells fit the budget.
    FactorizedCells
    choose_in_3d(const SystemMeasures &system, const PMGOptions &options)
    {
      using namespace tuning;
      const double budget    = std::max(options.max_factor_entries, 0.);
      const auto   n_entries = [&](const CellSelection &cells) {
        return system.size_of(cells).n_entries;
      };
      if (system.has_factor_overflowed)
        return {{},
                0,
                budget,
                system.remaining_stretch({}),
                false,
                ", but their factor would be too large for max_factor_entries"};

      double limit = options.max_elongation;
      while (n_entries(elongated_cells(limit)) > budget / elongated_cells_per_budget)
        limit = elongation_step * std::max(limit, 1.);
      const bool has_room = n_entries(difficult_cells(limit)) <= budget / contrast_cells_per_budget;
      const CellSelection few     = has_room ? difficult_cells(limit) : elongated_cells(limit);
      const double        stretch = system.remaining_stretch(few),
                   difficulty =
                     system.n_components == 1 ? stretch : bending_factor * stretch * stretch,
                   allowed = budget * std::min(difficulty / stretch_per_budget, max_budgets);
      if (const CellSelection all = difficult_cells(options.max_elongation);
          difficulty >= very_thin_stretch && n_entries(all) <= allowed / thin_cells_per_budget)
        return {all, 0, std::max(allowed, budget), system.remaining_stretch(all)};
      return {few,
              0,
              budget,
              stretch,
              false,
              limit == options.max_elongation && has_room ?
                "" :
                ", but max_factor_entries leaves no room for all of them"};
    }
  } // namespace

  FactorizedCells
  choose_factorized_cells(const SystemMeasures &system, const PMGOptions &options)
  {
    const CellDifficulty limits = difficult_cells(options.max_elongation).limits,
                         worst  = system.size_of({}).rest;
    const std::string excess    = describe_excess(limits, worst);
    if (excess.empty())
      return {{},
              0,
              0,
              system.dim == 2 ? 1 : system.remaining_stretch({}),
              false,
              concat("no cell has an elongation above ",
                     limits.elongation,
                     ", or a known contrast or anisotropy above ",
                     limits.contrast)};

    FactorizedCells      chosen = (system.dim == 2 ? choose_in_2d : choose_in_3d)(system, options);
    const CellDifficulty rest   = system.size_of(chosen.selection).rest;
    chosen.n_unknowns           = system.count_unknowns(chosen.selection);
    chosen.has_remaining_contrasts =
      rest.contrast > limits.contrast || rest.convection > limits.convection;
    chosen.reason = "some cells have " + excess + chosen.reason;
    return chosen;
  }
} // namespace dealvem::internal
