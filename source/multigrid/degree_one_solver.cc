#include "lac/null_space.h"
#include "lac/sparse/sparse_assembly.h"
#include "multigrid/degree_one_solver.h"
#include "multigrid/near_null_space.h"

namespace dealvem::internal
{
  namespace
  {
    Modes
    modes_for(const FieldDoFs &field, const DegreeOnePlan::Modes kind)
    {
      return kind == DegreeOnePlan::Modes::constants     ? constant_modes(field) :
             kind == DegreeOnePlan::Modes::rigid_motions ? rigid_modes(field) :
                                                           linear_modes(field);
    }

    MLMultigrid::Settings
    ml_settings(const FieldDoFs &field, const DegreeOnePlan &plan)
    {
      const unsigned int dim      = field.mesh->dim;
      const bool         is_rigid = plan.modes == DegreeOnePlan::Modes::rigid_motions;
      return {field.layout.n_components(),
              plan.ml_threshold,
              is_rigid ? rigid_body_modes(field) : std::vector<double>(),
              is_rigid ? n_rigid_body_modes(dim) : 0,
              dim,
              plan.smoother_degree};
    }
  } // namespace

  DegreeOneSolver::DegreeOneSolver(const CellOperator  &cells,
                                   const FieldDoFs     &field,
                                   const DegreeOnePlan &plan,
                                   const bool           needs_all_digits)
    : cells(cells)
    , n_cycles(plan.n_cycles)
  {
    const bool         is_ml = plan.method == DegreeOnePlan::Method::trilinos_ml;
    const unsigned int dim   = field.mesh->dim;
    DistributedMatrix  matrix =
      skeleton_matrix(cells, nullptr, is_ml ? RowOrder::ascending : RowOrder::any);
    pin_constant_modes(matrix, field.layout);
    if (plan.method == DegreeOnePlan::Method::factor)
      solver.emplace<SparseFactor>(matrix, dim);
    else if (is_ml)
      solver.emplace<MLMultigrid>(std::move(matrix), ml_settings(field, plan));
    else
      solver.emplace<SmoothedAggregation>(
        std::move(matrix),
        modes_for(field, plan.modes),
        SmoothedAggregation::Settings{dim, plan.smoother_degree, &cells, needs_all_digits});
  }

  void
  DegreeOneSolver::vmult(DistributedVector       &x,
                         const DistributedVector &b,
                         const Orientation        orientation) const
  {
    if (const auto *factor = std::get_if<SparseFactor>(&solver))
      return factor->vmult(x, b, orientation);
    if (std::holds_alternative<SmoothedAggregation>(solver))
      return aggregation().vmult(x, b, orientation, n_cycles);
    const auto &ml = std::get<MLMultigrid>(solver);
    if (n_cycles == 1)
      return ml.vmult(x, b);
    residual = b;
    for (DistributedVector *vector : {&correction, &product})
      vector->reinit(x);
    repeat_cycle(
      n_cycles,
      x,
      residual,
      [&]() -> auto & {
        ml.vmult(correction, residual);
        return correction;
      },
      [this](const DistributedVector &v) -> auto & {
        cells.vmult(product, v);
        return product;
      });
  }
} // namespace dealvem::internal
