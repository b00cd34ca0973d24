#include "base/errors.h"
#include "lac/lanczos.h"
#include "lac/null_space.h"
#include "multigrid/coarse/near_null_space.h"
#include "multigrid/skeleton_multigrid.h"
#include "parallel/parallel_loop.h"

namespace dealvem::internal
{
  using namespace dealii;

  class SkeletonMultigrid::Matrix : public MGMatrixBase<DistributedVector>
  {
  public:
    explicit Matrix(const SkeletonMultigrid &owner)
      : owner(owner)
    {}

    void
    vmult(unsigned int, DistributedVector &dst, const DistributedVector &src) const override
    {
      owner.multiply(dst, src);
    }

    void
    vmult_add(unsigned int, DistributedVector &dst, const DistributedVector &src) const override
    {
      DistributedVector product(dst.get_partitioner());
      owner.multiply(product, src);
      dst += product;
    }

    void
    Tvmult(const unsigned int       level,
           DistributedVector       &dst,
           const DistributedVector &src) const override
    {
      vmult(level, dst, src);
    }

    void
    Tvmult_add(const unsigned int       level,
               DistributedVector       &dst,
               const DistributedVector &src) const override
    {
      vmult_add(level, dst, src);
    }

    unsigned int
    get_minlevel() const override
    {
      return 0;
    }

    unsigned int
    get_maxlevel() const override
    {
      return 1;
    }

  private:
    const SkeletonMultigrid &owner;
  };

  /// Chebyshev's polynomial as a product of its linear factors, each of which is one pass over the
  /// vectors.
  class SkeletonMultigrid::Smoother : public MGSmootherBase<DistributedVector>
  {
  public:
    explicit Smoother(const SkeletonMultigrid &owner)
      : owner(owner)
      , product(owner.system.partitioner)
    {}

    void
    clear() override
    {}

    void
    apply(unsigned int, DistributedVector &x, const DistributedVector &b) const override
    {
      owner.blocks.apply(x, owner.weights[0], b);
      steps_from(1, x, b);
    }

    void
    smooth(unsigned int, DistributedVector &x, const DistributedVector &b) const override
    {
      steps_from(0, x, b);
    }

  private:
    void
    steps_from(const unsigned int first, DistributedVector &x, const DistributedVector &b) const
    {
      for (unsigned int k = first; k < owner.weights.size(); ++k)
        {
          owner.multiply(product, x);
          owner.blocks.step(x, owner.weights[k], b, product);
        }
    }

    const SkeletonMultigrid  &owner;
    mutable DistributedVector product;
  };

  class SkeletonMultigrid::Transfer : public MGTransferBase<DistributedVector>
  {
  public:
    explicit Transfer(const TraceTransfer &traces)
      : traces(traces)
    {}

    void
    prolongate(unsigned int, DistributedVector &dst, const DistributedVector &src) const override
    {
      traces.prolongate_and_add(dst = 0., src);
    }

    void
    prolongate_and_add(unsigned int,
                       DistributedVector       &dst,
                       const DistributedVector &src) const override
    {
      traces.prolongate_and_add(dst, src);
    }

    void
    restrict_and_add(unsigned int,
                     DistributedVector       &dst,
                     const DistributedVector &src) const override
    {
      traces.restrict_and_add(dst, src);
    }

  private:
    const TraceTransfer &traces;
  };

  class SkeletonMultigrid::CoarseSolver : public MGCoarseGridBase<DistributedVector>
  {
  public:
    explicit CoarseSolver(const SkeletonMultigrid &owner)
      : owner(owner)
    {}

    void
    operator()(unsigned int, DistributedVector &dst, const DistributedVector &src) const override
    {
      if (owner.coarse_factor)
        owner.coarse_factor->vmult(dst, src);
      else
        owner.coarse_amg->vmult(dst, src);
    }

  private:
    const SkeletonMultigrid &owner;
  };

  SkeletonMultigrid::SkeletonMultigrid(const SkeletonSystem &system, const PMGOptions &options)
    : system(system)
    , options(options)
    , transfer(system)
    , blocks(system, options)
    , mg_matrix(std::make_unique<Matrix>(*this))
    , mg_smoother(std::make_unique<Smoother>(*this))
    , mg_transfer(std::make_unique<Transfer>(transfer))
    , mg_coarse(std::make_unique<CoarseSolver>(*this))
    , multigrid(std::make_unique<Multigrid<DistributedVector>>(
        *mg_matrix, *mg_coarse, *mg_transfer, *mg_smoother, *mg_smoother))
  {
    require(options.smoother_degree <= 10,
            "The smoother's degree is at most 10, not ",
            options.smoother_degree,
            '.');
    require(options.near_null_space != NearNullSpace::rigid_body_modes ||
              system.dofs().layout.n_components() == system.dofs().mesh->dim,
            "Rigid-body modes need an element with ",
            system.dofs().mesh->dim == 2 ? "two" : "three",
            " components.");
    multigrid->defect[0].reinit(transfer.coarse_partitioner);
    multigrid->defect[1].reinit(system.partitioner);
  }

  SkeletonMultigrid::~SkeletonMultigrid() = default;

  // Single precision is enough for the smoother, except where elongated cells make the entries
  // cancel, or the entries near the ends of its range. In space the copy would take too much
  // memory.
  void
  SkeletonMultigrid::multiply(DistributedVector &dst, const DistributedVector &src) const
  {
    system.vmult(dst, src, rounded_entries.size() > 0 ? &rounded_entries : nullptr);
  }

  void
  SkeletonMultigrid::update()
  {
    coarse_amg.reset();
    coarse_factor.reset();
    blocks.start();
    std::vector<DenseBlocks> coarse_blocks = make_blocks(
      system, [&](const unsigned int *list, const Dense &matrix, DenseBlocks &of_chunk) {
        blocks.add_matrix(list, matrix);
        transfer.add_galerkin_block(list, matrix, of_chunk);
      });
    blocks.finish();
    const std::function<void()> prepare_coarse_level = [&] {
      coarse_matrix = sum_blocks(std::move(coarse_blocks), *transfer.coarse_partitioner);
      set_up_coarse_solver();
    };
    const std::function<void()> prepare_fine_level = [this] {
      transfer.prepare_restriction();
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
  SkeletonMultigrid::set_up_coarse_solver()
  {
    const DoFStorage &dofs = system.dofs();
    pin_constant_modes(*coarse_matrix, dofs.layout);

    // Aggregation does poorly on elongated cells, and where they abound in the plane a factor costs
    // little more.
    const DoFIndex n = transfer.coarse_partitioner->size();
    if (n <= options.max_direct_coarse_size ||
        (dofs.mesh->dim == 2 && blocks.n_hard_dofs >= n / 10 &&
         (dofs.ranks.size() == 1 || n <= max_gathered_unknowns)))
      {
        coarse_factor = std::make_unique<SparseCholesky>(*coarse_matrix, dofs.mesh->dim);
        return;
      }

    AlgebraicMultigrid::Settings settings;
    settings.n_components = dofs.layout.n_components();
    settings.dim          = dofs.mesh->dim;
    // A vertex in space has some seventy neighbors, each of which weighs less.
    if (settings.dim == 3)
      settings.aggregation_threshold = 0.01;
    if (options.near_null_space == NearNullSpace::rigid_body_modes)
      {
        settings.n_modes         = n_rigid_body_modes(dofs.mesh->dim);
        settings.near_null_space = rigid_body_modes(dofs);
      }
    coarse_amg = std::make_unique<AlgebraicMultigrid>(*coarse_matrix, std::move(settings));
  }

  void
  SkeletonMultigrid::choose_weights()
  {
    // The condition number after block Jacobi grows slowly with the blocks. One step is enough up
    // to degree 4 in the plane, and 3 in space.
    const unsigned int degree = options.smoother_degree > 0    ? options.smoother_degree :
                                blocks.has_unsolved_hard_cells ? 4 :
                                blocks.largest_block() >= 4    ? 2 :
                                                                 1;
    // The cycle turns indefinite if one eigenvalue in a million lies beyond upper + lower. This
    // many steps find such a one.
    const double estimate = largest_eigenvalue(
      [&](DistributedVector &dst, const DistributedVector &src) { multiply(dst, src); },
      [&](DistributedVector &dst, const DistributedVector &src) { blocks.apply(dst, 1, src); },
      system.partitioner,
      6 + 2 * degree,
      blocks.scales);
    const double upper = 1.15 * std::max(estimate, 1.),
                 lower = upper / (degree == 1 ? 3 : 4 * degree);
    weights.clear();
    for (unsigned int k = 0; k < degree; ++k)
      weights.push_back(
        2 / (upper + lower + (upper - lower) * std::cos(numbers::PI * (k + 0.5) / degree)));
  }

  DistributedVector &
  SkeletonMultigrid::cycle()
  {
    multigrid->defect[0] = 0.;
    multigrid->cycle();
    return multigrid->solution[1];
  }
} // namespace dealvem::internal
