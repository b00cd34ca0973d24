#ifndef dealvem_multigrid_plan_cycle_plan_h
#define dealvem_multigrid_plan_cycle_plan_h

#include <dealvem/multigrid/precondition_pmg.h>

#include "multigrid/plan/system_measures.h"

namespace dealvem::internal
{
  /// The cells on whose unknowns the smoother solves exactly, as one large block.
  struct FactorizedCells
  {
    CellSelection selection;
    std::uint64_t n_unknowns = 0;
    /// If their factor would be larger, plan again with SystemMeasures::has_factor_overflowed.
    double max_factor_entries = CellSelection::no_limit;

    /// What the smoother must make up for on the other cells.
    double remaining_stretch       = 1;
    bool   has_remaining_contrasts = false;

    /// Why these cells, for a SolverPlan.
    std::string reason = {};
  };

  /// Chebyshev's polynomial in block Jacobi.
  struct SmootherPlan
  {
    unsigned int degree = 1;
    /// Its interval ends this factor above the estimate of the largest eigenvalue.
    double eigenvalue_margin = 1;
    /// The interval's upper end over its lower.
    double range = 1;
    /// Whether matrix entries that are cut to six digits would spoil it.
    bool needs_all_digits = false;
  };

  /// The solver for the vertex unknowns.
  struct DegreeOnePlan
  {
    enum class Method
    {
      factor,
      aggregation,
      trilinos_ml
    };

    /// The functions that each aggregate holds.
    enum class Modes
    {
      constants,
      rigid_motions,
      linear_functions
    };

    Method       method          = Method::factor;
    Modes        modes           = Modes::constants;
    unsigned int smoother_degree = 1, n_cycles = 1;
    /// The strength from which ML aggregates.
    double ml_threshold = 0;
  };

  /// All choices for the cycle of one field.
  struct CyclePlan
  {
    FactorizedCells factorized;
    /// If not, the system is of degree 1 and goes straight to the aggregation.
    bool          has_fine_level = true;
    SmootherPlan  smoother;
    DegreeOnePlan degree_one;
    SolverPlan    explanation;
  };

  /// A pure function: it depends on its arguments alone, and changes nothing.
  CyclePlan
  plan_cycle(const SystemMeasures &system, const PMGOptions &options);
} // namespace dealvem::internal

#endif
