#include "base/errors.h"
#include "lac/chebyshev.h"
#include "lac/lanczos.h"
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
    const DoFStorage &dofs = system.dofs();
    const bool        is_finest =
      !two_levels && system.is_symmetric && blocks.n_hard_dofs == 0 &&
      options.coarse_solver == CoarseSolver::aggregation &&
      system.partitioner->size() > options.max_direct_coarse_size &&
      !on_any_rank(dofs.mesh->communicator, dofs.own().n_on_skeleton > dofs.own().n_on_vertices);
    if (!is_finest)
      set_up_fine_level();
    const CellOperator &cells = is_finest ? static_cast<const CellOperator &>(system) : degree_one;

    // Aggregation does poorly on elongated cells.
    const DoFIndex n                     = cells.partitioner->size();
    const bool     is_largely_factorized = dofs.mesh->dim == 2 && !is_finest &&
                                       blocks.n_hard_dofs >= n / 10 &&
                                       (dofs.ranks.size() == 1 || n <= max_gathered_unknowns);
    coarse_solver.emplace(cells,
                          dofs,
                          options,
                          DegreeOneSolver::Advice{smoother_degree(),
                                                  blocks.stretch,
                                                  blocks.has_elongated_cells(),
                                                  blocks.has_unsolved_coefficients,
                                                  is_largely_factorized,
                                                  is_finest});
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
    digits = system.digits_for_smoothing(blocks.scales, blocks.has_elongated_cells());
    choose_weights();
    blocks.scales = std::vector<float>();
    product.reinit(system.partitioner);
  }

  unsigned int
  SkeletonMultigrid::smoother_degree() const
  {
    if (options.smoother_degree > 0)
      return options.smoother_degree;
    // The condition number after block Jacobi grows slowly with the blocks. One step is enough up
    // to degree 2 in the plane, and 3 in space. With advection a second one can do harm.
    const bool is_plane = system.dofs().mesh->dim == 2,
               has_large_blocks =
                 blocks.largest_block() >= (is_plane && system.is_symmetric ? 2 : 4);
    const bool is_velocity = purpose != Purpose::whole_system,
               is_irregular =
                 blocks.has_unsolved_coefficients ||
                 (is_velocity && blocks.n_hard_dofs > system.partitioner->size() / 100);
    const double least = is_irregular                           ? 4 :
                         purpose == Purpose::convected_velocity ? 3 :
                         has_large_blocks || is_velocity        ? 2 :
                                                                  1;
    // On stretched polyhedra, iterations times degree stays near 40 times the stretch. So a high
    // degree costs no time, and needs no memory. In the plane the rule is the fastest that was
    // measured.
    const double for_stretch = is_plane ?
                                 std::sqrt(blocks.stretch - 1) :
                                 (has_large_blocks ? 1.25 : 1) *
                                   std::min(3.5 * (blocks.stretch - 0.75), 2.2 * blocks.stretch);
    return static_cast<unsigned int>(
      std::clamp(std::round(for_stretch), least, is_plane ? 250. : 2000.));
  }

  void
  SkeletonMultigrid::choose_weights()
  {
    const unsigned int degree = smoother_degree();

    const double estimate = largest_eigenvalue(
      [&](DistributedVector &dst, const DistributedVector &src) {
        system.vmult_symmetric_part(dst, src, digits);
      },
      [&](DistributedVector &dst, const DistributedVector &src) {
        blocks.apply_symmetric_part(dst, src);
      },
      system.partitioner,
      n_lanczos_steps(degree),
      blocks.scales);
    const double ratio =
                   system.dofs().mesh->dim == 3 ? 2. * degree : std::max(3.5, 2.5 * (degree - 1)),
                 upper = 1.15 * std::max(estimate, 1.),
                 lower = upper / (degree == 1 ? 3 : degree * ratio);
    // Small roots would amplify the complex eigenvalues of a convection that has no upwinding.
    weights =
      chebyshev_weights(degree, purpose == Purpose::convected_velocity ? upper / 2 : lower, upper);
  }

  DistributedVector &
  SkeletonMultigrid::cycle(const Orientation orientation)
  {
    present = orientation;
    return two_levels ? two_levels->run() :
                        coarse().aggregation().cycle(orientation, options.n_coarse_cycles);
  }

  DistributedVector &
  SkeletonMultigrid::input()
  {
    return two_levels ? two_levels->input() : coarse().aggregation().input();
  }
} // namespace dealvem::internal
