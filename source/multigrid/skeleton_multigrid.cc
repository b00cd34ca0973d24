#include "base/errors.h"
#include "lac/sparse/chebyshev.h"
#include "lac/sparse/lanczos.h"
#include "multigrid/skeleton_measures.h"
#include "multigrid/skeleton_multigrid.h"

namespace dealvem::internal
{
  using namespace dealii;

  SkeletonMultigrid::SkeletonMultigrid(const SkeletonSystem      &system,
                                       const PMGOptions          &options,
                                       const std::vector<double> *convection)
    : system(system)
    , options(options)
    , convection(convection)
    , blocks(system)
  {
    if (options.coarse_solver == CoarseSolver::trilinos_ml)
      MLMultigrid::require_available();
    require(options.n_coarse_cycles > 0, "The number of coarse cycles is at least 1.");
    require(options.smoother_degree <= 10,
            "The smoother's degree is at most 10, not ",
            options.smoother_degree,
            '.');
    require(options.near_null_space != NearNullSpace::rigid_body_modes ||
              system.field().layout.n_components() == system.field().mesh->dim,
            "Rigid-body modes need an element with ",
            system.field().mesh->dim == 2 ? "two" : "three",
            " components.");
  }

  void
  SkeletonMultigrid::multiply(unsigned int /*level*/,
                              DistributedVector       &dst,
                              const DistributedVector &src) const
  {
    system.vmult(dst, src, present, digits);
  }

  // Chebyshev's polynomial as a product of its linear factors, each of which is one pass over the
  // vectors.
  void
  SkeletonMultigrid::smooth(const unsigned int       level,
                            const Sweep              sweep,
                            DistributedVector       &x,
                            const DistributedVector &b) const
  {
    if (sweep == Sweep::from_zero)
      blocks.apply(x, weights[0], b, present);
    for (unsigned int k = sweep == Sweep::from_zero ? 1 : 0; k < weights.size(); ++k)
      {
        multiply(level, product, x);
        blocks.step(x, weights[k], b, product, present);
      }
  }

  void
  SkeletonMultigrid::restrict_and_add(unsigned int /*level*/,
                                      DistributedVector       &coarse,
                                      const DistributedVector &fine) const
  {
    transfer->restrict_and_add(coarse, fine);
  }

  void
  SkeletonMultigrid::prolongate_and_add(unsigned int /*level*/,
                                        DistributedVector       &fine,
                                        const DistributedVector &coarse) const
  {
    transfer->prolongate_and_add(fine, coarse);
  }

  void
  SkeletonMultigrid::solve_coarsest(DistributedVector &x, const DistributedVector &b) const
  {
    coarse().vmult(x, b, present);
  }

  const DegreeOneSolver &
  SkeletonMultigrid::coarse() const
  {
    require(coarse_solver.has_value(),
            "The last refresh() of the preconditioner has failed. Give it a valid matrix first.");
    return *coarse_solver;
  }

  void
  SkeletonMultigrid::update()
  {
    coarse_solver.reset();
    make_plan();
    if (plan.has_fine_level)
      set_up_fine_level();
    else
      two_levels.reset();
    coarse_solver.emplace(plan.has_fine_level ? degree_one :
                                                static_cast<const CellOperator &>(system),
                          system.field(),
                          plan.degree_one,
                          plan.smoother.needs_all_digits);
  }

  SolverPlan
  SkeletonMultigrid::get_plan() const
  {
    return plan.explanation;
  }

  void
  SkeletonMultigrid::make_plan()
  {
    blocks.large_block.reset();
    SkeletonMeasures measures(system, convection);
    plan = plan_cycle(measures, options);
    if (const FactorizedCells &cells = plan.factorized;
        cells.n_unknowns == 0 ||
        blocks.large_block
          .emplace(system, measures.mark_unknowns(cells.selection), cells.max_factor_entries)
          .factor)
      return;
    blocks.large_block.reset();
    measures.has_factor_overflowed = true;
    plan                           = plan_cycle(measures, options);
  }

  void
  SkeletonMultigrid::set_up_fine_level()
  {
    if (!two_levels)
      {
        transfer.emplace(system);
        degree_one.partitioner = transfer->coarse_partitioner;
        transfer->lay_out(system.cells, degree_one.cells);
        two_levels.emplace(static_cast<const Levels &>(*this),
                           std::vector{degree_one.partitioner, system.partitioner});
      }
    transfer->lay_out(system.rest, degree_one.rest);
    degree_one.cells.drop_skew_part();
    degree_one.is_symmetric = system.is_symmetric;
    blocks.start();
    const auto take_in = [this](const CellMatrices &fine, CellMatrices &coarse) {
      fine.for_each_chunk([&](const unsigned int *begin, const unsigned int *end) {
        Dense matrix;
        for (const unsigned int *cell = begin; cell != end; ++cell)
          {
            fine.load(*cell, matrix);
            blocks.add_matrix(fine.indices().begin(*cell), matrix);
            transfer->store_galerkin_block(
              *cell, fine.indices().begin(*cell), matrix, !fine.has_skew_part(), coarse);
          }
      });
    };
    take_in(system.cells, degree_one.cells);
    take_in(system.rest, degree_one.rest);
    blocks.finish();
    digits = system.digits_for_smoothing(blocks.scales, plan.smoother.needs_all_digits);
    choose_weights();
    blocks.scales = std::vector<float>();
    product.reinit(system.partitioner);
  }

  void
  SkeletonMultigrid::choose_weights()
  {
    const SmootherPlan &smoother = plan.smoother;
    const double        estimate = largest_eigenvalue(
      [&](DistributedVector &dst, const DistributedVector &src) {
        system.vmult_symmetric_part(dst, src, digits);
      },
      [&](DistributedVector &dst, const DistributedVector &src) {
        blocks.apply_symmetric_part(dst, src);
      },
      system.partitioner,
      n_lanczos_steps(smoother.degree),
      blocks.scales);
    const double upper = smoother.eigenvalue_margin * std::max(estimate, 1.);
    weights            = chebyshev_weights(smoother.degree, upper / smoother.range, upper);
  }

  DistributedVector &
  SkeletonMultigrid::cycle(const Orientation orientation)
  {
    present = orientation;
    return two_levels ? two_levels->run() :
                        coarse().aggregation().cycle(orientation, plan.degree_one.n_cycles);
  }

  DistributedVector &
  SkeletonMultigrid::input()
  {
    return two_levels ? two_levels->input() : coarse().aggregation().input();
  }
} // namespace dealvem::internal
