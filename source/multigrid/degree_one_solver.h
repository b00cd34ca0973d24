#ifndef dealvem_multigrid_degree_one_solver_h
#define dealvem_multigrid_degree_one_solver_h

#include <variant>

#include "multigrid/amg/ml_multigrid.h"
#include "multigrid/amg/smoothed_aggregation.h"
#include "multigrid/plan/cycle_plan.h"

namespace dealvem::internal
{
  /// A factor, our own aggregation or ML for an operator on the vertices.
  class DegreeOneSolver
  {
  public:
    /// The @p cells must outlive it.
    DegreeOneSolver(const CellOperator  &cells,
                    const FieldDoFs     &field,
                    const DegreeOnePlan &plan,
                    bool                 needs_all_digits);

    void
    vmult(DistributedVector &x, const DistributedVector &b, Orientation orientation) const;

    /// Throws unless that was chosen.
    const SmoothedAggregation &
    aggregation() const
    {
      return std::get<SmoothedAggregation>(solver);
    }

  private:
    const CellOperator                                                          &cells;
    unsigned int                                                                 n_cycles;
    std::variant<std::monostate, SparseFactor, SmoothedAggregation, MLMultigrid> solver;
    mutable DistributedVector residual, correction, product;
  };
} // namespace dealvem::internal

#endif
