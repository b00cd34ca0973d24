#include "base/errors.h"
#include "lac/lanczos.h"
#include "lac/null_space.h"
#include "multigrid/coarse/near_null_space.h"
#include "multigrid/skeleton_multigrid.h"
#include "parallel/parallel_loop.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// The inverse roots of Chebyshev's polynomial on an interval. Beyond a few, they need Leja's
    /// order, in which no partial product is large.
    std::vector<double>
    chebyshev_weights(const unsigned int degree, const double lower, const double upper)
    {
      std::vector<double> roots(degree);
      for (unsigned int k = 0; k < degree; ++k)
        roots[k] =
          (upper + lower + (upper - lower) * std::cos(numbers::PI * (k + 0.5) / degree)) / 2;
      for (auto next = roots.begin() + 1; next != roots.end() && degree > 4; ++next)
        {
          const auto remoteness = [&](const double root) {
            return std::accumulate(
              roots.begin(), next, 0., [&](const double sum, const double other) {
                return sum + std::log(std::abs(root - other));
              });
          };
          std::iter_swap(next,
                         std::max_element(next, roots.end(), [&](const double a, const double b) {
                           return remoteness(a) < remoteness(b);
                         }));
        }
      for (double &root : roots)
        root = 1 / root;
      return roots;
    }
  } // namespace

  SkeletonMultigrid::SkeletonMultigrid(const SkeletonSystem &system,
                                       const PMGOptions     &options,
                                       const Purpose         purpose)

    : system(system)
    , options(options)
    , purpose(purpose)

    , transfer(system)
    , blocks(system, options)
    , two_levels(*this, {transfer.coarse_partitioner, system.partitioner})
    , product(system.partitioner)
  {
    require(options.n_coarse_cycles > 0, "The number of coarse cycles is at least 1.");
    if (options.n_coarse_cycles > 1)
      for (DistributedVector *vector : {&coarse_residual, &coarse_correction})
        vector->reinit(transfer.coarse_partitioner);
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
    system.vmult(dst, src, present, rounded());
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
    transfer.restrict_and_add(coarse, fine);
  }

  void
  SkeletonMultigrid::prolongate_and_add(unsigned int /*level*/,
                                        DistributedVector       &fine,
                                        const DistributedVector &coarse) const
  {
    transfer.prolongate_and_add(fine, coarse);
  }

  void
  SkeletonMultigrid::solve_coarsest(DistributedVector &x, const DistributedVector &b) const
  {
    const auto iterate = [&](const auto &solver, const auto... orientation) {
      solver.vmult(x, b, orientation...);
      for (unsigned int k = 1; k < options.n_coarse_cycles && !solver.is_exact(); ++k)
        {
          solver.multiply(coarse_residual, x);
          coarse_residual.sadd(-1., b);
          solver.vmult(coarse_correction, coarse_residual, orientation...);
          x += coarse_correction;
        }
    };
    if (const auto *factor = std::get_if<SparseFactor>(&coarse_solver))
      factor->vmult(x, b, present);
    else if (const auto *aggregation = std::get_if<SmoothedAggregation>(&coarse_solver))
      iterate(*aggregation, present);
    else
      iterate(std::get<AlgebraicMultigrid>(coarse_solver));
  }

  void
  SkeletonMultigrid::update()
  {
    coarse_solver.emplace<std::monostate>();
    blocks.start();
    std::vector<DenseBlocks> coarse_blocks = make_blocks(
      system, [&](const unsigned int *list, const Dense &matrix, DenseBlocks &of_chunk) {
        blocks.add_matrix(list, matrix);
        transfer.add_galerkin_block(list, matrix, of_chunk);
      });
    blocks.finish();
    const std::function<void()> prepare_coarse_level = [&] {
      DistributedMatrix matrix = sum_blocks(std::move(coarse_blocks), *transfer.coarse_partitioner);
      set_up_coarse_solver(std::move(matrix));
    };
    const std::function<void()> prepare_fine_level = [this] {
      transfer.prepare_restriction();
      // Single precision is enough for the smoother, except where elongated cells make the entries
      // cancel, or the entries near the ends of its range. In space the copy would take too much
      // memory.
      if (system.dofs().mesh->dim == 2 && blocks.n_hard_dofs == 0 &&
          std::abs(std::log10(blocks.unit)) < 20)
        system.cells.round_entries(rounded_entries);
      else
        rounded_entries = {};
      choose_weights();
    };
    // ML's set-up has one thread. On one rank the smoother needs no MPI, and can use the others
    // meanwhile.
    if (system.partitioner->n_mpi_processes() == 1 && blocks.n_hard_dofs == 0)
      run_side_by_side(prepare_coarse_level, prepare_fine_level);
    else
      {
        prepare_coarse_level();
        prepare_fine_level();
      }
  }

  void
  SkeletonMultigrid::set_up_coarse_solver(DistributedMatrix matrix)
  {
    matrix.is_symmetric    = system.is_symmetric;
    const DoFStorage &dofs = system.dofs();
    pin_constant_modes(matrix, dofs.layout);

    // Aggregation does poorly on elongated cells, and where they abound in the plane a factor costs
    // little more.
    const DoFIndex n = transfer.coarse_partitioner->size();
    if (n <= options.max_direct_coarse_size ||
        (dofs.mesh->dim == 2 && blocks.n_hard_dofs >= n / 10 &&
         (dofs.ranks.size() == 1 || n <= max_gathered_unknowns)))
      {
        coarse_solver.emplace<SparseFactor>(matrix, dofs.mesh->dim);
        return;
      }

    // ML cannot apply the transpose of its cycle.
    if (!system.is_symmetric)
      {
        coarse_solver.emplace<SmoothedAggregation>(
          std::move(matrix),
          options.near_null_space == NearNullSpace::constants ? constant_modes(dofs) :
                                                                rigid_modes(dofs),
          dofs.mesh->dim);
        return;
      }

    AlgebraicMultigrid::Settings settings;
    settings.n_components = dofs.layout.n_components();
    settings.dim          = dofs.mesh->dim;
    // A vertex in space has some seventy neighbors, each of which weighs less.
    if (settings.dim == 3)
      {
        settings.aggregation_threshold = 0.01;
        // Aggregates do not follow a stretch, so their smoother must make up for it too.
        settings.smoother_degree = std::max(2U, smoother_degree());
      }
    if (options.near_null_space == NearNullSpace::rigid_body_modes)
      {
        settings.n_modes         = n_rigid_body_modes(dofs.mesh->dim);
        settings.near_null_space = rigid_body_modes(dofs);
      }
    coarse_solver.emplace<AlgebraicMultigrid>(std::move(matrix), std::move(settings));
  }

  unsigned int
  SkeletonMultigrid::smoother_degree() const
  {
    if (options.smoother_degree > 0)
      return options.smoother_degree;
    // The condition number after block Jacobi grows slowly with the blocks. One step is enough up
    // to degree 4 in the plane, and 3 in space.
    const bool has_large_blocks = blocks.largest_block() >= 4;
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
        system.vmult_symmetric_part(dst, src, rounded());
      },
      [&](DistributedVector &dst, const DistributedVector &src) {
        blocks.apply_symmetric_part(dst, src);
      },
      system.partitioner,
      std::min(6 + 2 * degree, 26U),
      blocks.scales);
    const double upper = 1.15 * std::max(estimate, 1.),
                 lower =
                   upper /
                   (degree == 1 ? 3 : degree * (system.dofs().mesh->dim == 3 ? 2 * degree : 4));
    // Small roots would amplify the complex eigenvalues of a convection that has no upwinding.
    weights =
      chebyshev_weights(degree, purpose == Purpose::convected_velocity ? upper / 2 : lower, upper);
  }

  DistributedVector &
  SkeletonMultigrid::cycle(const Orientation orientation)
  {
    present = orientation;
    return two_levels.run();
  }
} // namespace dealvem::internal
