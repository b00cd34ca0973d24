#ifndef dealvem_multigrid_degree_one_solver_h
#define dealvem_multigrid_degree_one_solver_h

#include <dealvem/multigrid/precondition_pmg.h>

#include <variant>

#include "multigrid/coarse/ml_multigrid.h"
#include "multigrid/coarse/smoothed_aggregation.h"

namespace dealvem::internal
{
  /// Chooses among a factor, our own aggregation and ML for an operator on the vertices.
  class DegreeOneSolver
  {
  public:
    /// What the level above knows of the problem.
    struct Advice
    {
      /// Of the smoother that it takes or would take, and the stretch that this makes up for.
      unsigned int smoother_degree;
      double       stretch;
      bool         has_elongated_cells, has_hard_coefficients;
      /// Whether it has factorised so much that a factor here costs little more.
      bool is_largely_factorized;
      /// Whether there is no such level, so that the smoother here is the one that the options
      /// mean.
      bool is_finest;
    };

    /// The @p cells must outlive it.
    DegreeOneSolver(const CellOperator &cells,
                    const DoFStorage   &dofs,
                    const PMGOptions   &options,
                    const Advice       &advice);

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
    mutable DistributedVector residual, correction;
  };
} // namespace dealvem::internal

#endif
