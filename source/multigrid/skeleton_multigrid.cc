#include "base/errors.h"
#include "lac/chebyshev.h"
#include "lac/lanczos.h"
#include "lac/null_space.h"
#include "lac/sparse_assembly.h"
#include "multigrid/coarse/near_null_space.h"
#include "multigrid/skeleton_multigrid.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  SkeletonMultigrid::SkeletonMultigrid(const SkeletonSystem &system,
                                       const PMGOptions     &options,
                                       const Purpose         purpose)

    : system(system)
    , options(options)
    , purpose(purpose)
    , blocks(system,
             options,
             purpose == Purpose::whole_system && system.is_symmetric ?
               Factorization::where_cheaper :
               Factorization::always)
  {
    if (options.coarse_solver == CoarseSolver::trilinos_ml)
      MLMultigrid::require_available();
    require(options.n_coarse_cycles > 0, "The number of coarse cycles is at least 1.");
    require(options.smoother_degree <= 10,
            "The smoother's degree is at most 10, not ",
            options.smoother_degree,
            '.');
    require(options.near_null_space != NearNullSpace::rigid_body_modes ||
              system.dofs().layout.n_components() == system.dofs().mesh->dim,
            "Rigid-body modes need an element with ",
            system.dofs().mesh->dim == 2 ? "two" : "three",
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
    if (const auto *factor = std::get_if<SparseFactor>(&coarse_solver))
      return factor->vmult(x, b, present);
    if (const auto *aggregation = std::get_if<SmoothedAggregation>(&coarse_solver))
      return aggregation->vmult(x, b, present, options.n_coarse_cycles);
    const auto &ml = std::get<MLMultigrid>(coarse_solver);
    ml.vmult(x, b);
    for (unsigned int k = 1; k < options.n_coarse_cycles; ++k)
      {
        degree_one.vmult(coarse_residual, x);
        coarse_residual.sadd(-1., b);
        ml.vmult(coarse_correction, coarse_residual);
        x += coarse_correction;
      }
  }

  void
  SkeletonMultigrid::update()
  {
    coarse_solver.emplace<std::monostate>();
    const RankDoFs &own = system.dofs().own();

    if (!two_levels && system.is_symmetric && blocks.n_hard_dofs == 0 &&
        options.coarse_solver == CoarseSolver::aggregation &&
        system.partitioner->size() > options.max_direct_coarse_size &&
        !on_any_rank(system.dofs().mesh->communicator, own.n_on_skeleton > own.n_on_vertices))
      return set_up_coarse_solver(system, true);
    set_up_fine_level();
    set_up_coarse_solver(degree_one, false);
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
    // Elongated cells make the entries cancel.
    digits = blocks.n_hard_dofs == 0 ? system.digits_for_smoothing(blocks.scales) : Digits::all;
    choose_weights();
    blocks.scales = std::vector<float>();
    product.reinit(system.partitioner);
  }

  void
  SkeletonMultigrid::set_up_coarse_solver(const CellOperator &cells, const bool is_alone)
  {
    const DoFStorage &dofs  = system.dofs();
    const bool        is_ml = options.coarse_solver == CoarseSolver::trilinos_ml;
    DistributedMatrix matrix =
      skeleton_matrix(cells, nullptr, is_ml ? RowOrder::ascending : RowOrder::any);
    pin_constant_modes(matrix, dofs.layout);

    // Aggregation does poorly on elongated cells, and where they abound in the plane a factor costs
    // little more.
    const DoFIndex n = cells.partitioner->size();
    if (n <= options.max_direct_coarse_size ||
        (dofs.mesh->dim == 2 && blocks.n_hard_dofs >= n / 10 && !is_alone &&
         (dofs.ranks.size() == 1 || n <= max_gathered_unknowns)))
      {
        coarse_solver.emplace<SparseFactor>(matrix, dofs.mesh->dim);
        return;
      }

    // ML cannot apply the transpose of its cycle.
    if (!is_ml || !system.is_symmetric)
      {
        // Aggregates do not follow a stretch, so their smoother and their modes must make up for
        // it.
        const unsigned int dim          = dofs.mesh->dim;
        const bool         is_stretched = blocks.stretch > 2;
        const unsigned int degree       = is_alone && options.smoother_degree > 0 ?
                                            options.smoother_degree :
                                          is_stretched || blocks.has_unsolved_coefficients ?
                                            std::max(3U, (dim == 2 ? 3 : 2) * smoother_degree() / 2) :
                                          dim == 2 ? 3 :
                                                     2;
        coarse_solver.emplace<SmoothedAggregation>(
          std::move(matrix),
          is_stretched && (dim == 2 || dofs.layout.n_components() == 1) ? linear_modes(dofs) :
          options.near_null_space == NearNullSpace::constants           ? constant_modes(dofs) :
                                                                          rigid_modes(dofs),
          SmoothedAggregation::Settings{dim, degree, &cells});
        return;
      }

    MLMultigrid::Settings settings;
    settings.n_components = dofs.layout.n_components();
    settings.dim          = dofs.mesh->dim;
    // A vertex in space has some seventy neighbors, each of which weighs less.
    if (settings.dim == 3)
      {
        settings.aggregation_threshold = 0.01;
        settings.smoother_degree       = std::max(2U, smoother_degree());
      }
    if (options.near_null_space == NearNullSpace::rigid_body_modes)
      {
        settings.n_modes         = n_rigid_body_modes(dofs.mesh->dim);
        settings.near_null_space = rigid_body_modes(dofs);
      }
    coarse_solver.emplace<MLMultigrid>(std::move(matrix), std::move(settings));
    for (DistributedVector *vector : {&coarse_residual, &coarse_correction})
      vector->reinit(cells.partitioner);
  }

  unsigned int
  SkeletonMultigrid::smoother_degree() const
  {
    if (options.smoother_degree > 0)
      return options.smoother_degree;
    // The condition number after block Jacobi grows slowly with the blocks. One step is enough up
    // to degree 2 in the plane, and 3 in space.
    const bool is_plane         = system.dofs().mesh->dim == 2,
               has_large_blocks = blocks.largest_block() >= (is_plane ? 2 : 4);
    const bool is_velocity      = purpose != Purpose::whole_system,
               is_irregular =
                 blocks.has_unsolved_coefficients ||
                 (is_velocity && blocks.n_hard_dofs > system.partitioner->size() / 100);
    const double least = is_irregular                           ? 4 :
                         purpose == Purpose::convected_velocity ? 3 :
                         has_large_blocks || is_velocity        ? 2 :
                                                                  1;
    // On stretched polyhedra, iterations times degree stays near 40 times the stretch. So a high
    // degree costs no time, and needs no memory.
    const double for_stretch =
      is_plane ? std::sqrt(blocks.stretch - 1) :
                 (has_large_blocks ? 1.25 : 1) *
                   std::min(3.5 * (blocks.stretch - 0.75), 2.2 * std::pow(blocks.stretch, 0.9));
    return static_cast<unsigned int>(std::clamp(std::round(for_stretch), least, 250.));
  }

  void
  SkeletonMultigrid::choose_weights()
  {
    const unsigned int degree = smoother_degree();
    // The cycle turns indefinite if one eigenvalue in a million lies beyond upper + lower. This
    // many steps find such a one.
    const double estimate = largest_eigenvalue(
      [&](DistributedVector &dst, const DistributedVector &src) {
        system.vmult_symmetric_part(dst, src, digits);
      },
      [&](DistributedVector &dst, const DistributedVector &src) {
        blocks.apply_symmetric_part(dst, src);
      },
      system.partitioner,
      std::min(6 + 2 * degree, 26U),
      blocks.scales);
    const double upper = 1.15 * std::max(estimate, 1.),
                 lower = upper / (degree == 1 ? 3 :
                                                degree * (system.dofs().mesh->dim == 3 ?
                                                            2 * degree :
                                                            std::max(3.5, 2.5 * (degree - 1))));
    // Small roots would amplify the complex eigenvalues of a convection that has no upwinding.
    weights =
      chebyshev_weights(degree, purpose == Purpose::convected_velocity ? upper / 2 : lower, upper);
  }

  DistributedVector &
  SkeletonMultigrid::cycle(const Orientation orientation)
  {
    present = orientation;
    return two_levels ? two_levels->run() :
                        std::get<SmoothedAggregation>(coarse_solver)
                          .cycle(orientation, options.n_coarse_cycles);
  }

  DistributedVector &
  SkeletonMultigrid::input()
  {
    return two_levels ? two_levels->input() : std::get<SmoothedAggregation>(coarse_solver).input();
  }
} // namespace dealvem::internal
