#include "lac/null_space.h"
#include "lac/sparse_assembly.h"
#include "multigrid/coarse/near_null_space.h"
#include "multigrid/degree_one_solver.h"

namespace dealvem::internal
{
  namespace
  {
    // Aggregates do not follow a stretch, so their modes and their smoother must make up for it.
    Modes
    modes_for(const DoFStorage &dofs, const PMGOptions &options, const double stretch)
    {
      if (stretch > 2 && (dofs.mesh->dim == 2 || dofs.layout.n_components() == 1))
        return linear_modes(dofs);
      return options.near_null_space == NearNullSpace::constants ? constant_modes(dofs) :
                                                                   rigid_modes(dofs);
    }

    unsigned int
    degree_for(const unsigned int             dim,
               const PMGOptions              &options,
               const DegreeOneSolver::Advice &advice)
    {
      if (advice.is_finest && options.smoother_degree > 0)
        return options.smoother_degree;
      if (dim == 3)
        return std::max(2U, advice.smoother_degree);
      return advice.stretch > 2 || advice.has_hard_coefficients ?
               std::max(3U, 3 * advice.smoother_degree / 2) :
               3;
    }

    MLMultigrid::Settings
    ml_settings(const DoFStorage  &dofs,
                const PMGOptions  &options,
                const unsigned int smoother_degree)
    {
      MLMultigrid::Settings settings;
      settings.n_components = dofs.layout.n_components();
      settings.dim          = dofs.mesh->dim;
      // A vertex in space has some seventy neighbors, each of which weighs less.
      if (settings.dim == 3)
        {
          settings.aggregation_threshold = 0.01;
          settings.smoother_degree       = std::max(2U, smoother_degree);
        }
      if (options.near_null_space == NearNullSpace::rigid_body_modes)
        {
          settings.n_modes         = n_rigid_body_modes(dofs.mesh->dim);
          settings.near_null_space = rigid_body_modes(dofs);
        }
      return settings;
    }
  } // namespace

  DegreeOneSolver::DegreeOneSolver(const CellOperator &cells,
                                   const DoFStorage   &dofs,
                                   const PMGOptions   &options,
                                   const Advice       &advice)
    : cells(cells)
    , n_cycles(options.n_coarse_cycles)
  {
    // ML cannot apply the transpose of its cycle.
    const bool is_ml = options.coarse_solver == CoarseSolver::trilinos_ml && cells.is_symmetric;
    const unsigned int dim = dofs.mesh->dim;
    DistributedMatrix  matrix =
      skeleton_matrix(cells, nullptr, is_ml ? RowOrder::ascending : RowOrder::any);
    pin_constant_modes(matrix, dofs.layout);
    if (cells.partitioner->size() <= options.max_direct_coarse_size || advice.is_largely_factorized)
      solver.emplace<SparseFactor>(matrix, dim);
    else if (is_ml)
      solver.emplace<MLMultigrid>(std::move(matrix),
                                  ml_settings(dofs, options, advice.smoother_degree));
    else
      solver.emplace<SmoothedAggregation>(
        std::move(matrix),
        modes_for(dofs, options, advice.stretch),
        SmoothedAggregation::Settings{
          dim, degree_for(dim, options, advice), &cells, advice.has_elongated_cells});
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
    ml.vmult(x, b);
    for (unsigned int k = 1; k < n_cycles; ++k)
      {
        for (DistributedVector *vector : {&residual, &correction})
          vector->reinit(x);
        cells.vmult(residual, x);
        residual.sadd(-1., b);
        ml.vmult(correction, residual);
        x += correction;
      }
  }
} // namespace dealvem::internal
