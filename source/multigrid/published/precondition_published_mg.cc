#include <deal.II/multigrid/mg_matrix.h>

#include <dealvem/multigrid/mg_pre_smoother.h>
#include <dealvem/multigrid/precondition_published_mg.h>

#include <deque>

#include "dofs/dof_access.h"
#include "lac/sparse/sparse_factor.h"
#include "lac/symmetry.h"
#include "multigrid/published/published_smoother.h"
#include "parallel/collective.h"

namespace dealvem
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    class LevelSmoother : public MGSmootherBase<TrilinosVector>
    {
    public:
      LevelSmoother(const std::deque<PublishedLevel> &levels,
                    const unsigned int                n_steps,
                    const bool                        adjoint)
        : levels(levels)
        , n_steps(n_steps)
        , adjoint(adjoint)
      {}

      void
      clear() override
      {}

      void
      smooth(const unsigned int level, TrilinosVector &u, const TrilinosVector &rhs) const override
      {
        for (unsigned int k = 1; k <= n_steps; ++k)
          levels[level - 1].step(adjoint ? n_steps + 1 - k : k, adjoint, u, rhs);
      }

    private:
      const std::deque<PublishedLevel> &levels;
      unsigned int                      n_steps;
      bool                              adjoint;
    };

    DistributedMatrix
    symmetric_copy(const TrilinosWrappers::SparseMatrix &matrix)
    {
      DistributedMatrix copy = MatrixRows(matrix).copy();
      copy.is_symmetric      = true;
      return copy;
    }

    class DirectCoarseSolver : public MGCoarseGridBase<TrilinosVector>
    {
    public:
      DirectCoarseSolver(const TrilinosWrappers::SparseMatrix &matrix, const unsigned int dim)
        : factor(symmetric_copy(matrix), dim)
      {}

      void
      operator()(unsigned int, TrilinosVector &dst, const TrilinosVector &src) const override
      {
        factor.vmult(dst, src);
      }

    private:
      SparseFactor factor;
    };

    /// Coarsest first, without the finest.
    std::vector<unsigned int>
    coarse_degrees(const unsigned int finest, const PublishedMGOptions &options)
    {
      require(options.degree_step >= 1 && options.n_smoothing_steps >= 1 &&
                options.n_power_iterations >= 1,
              "The degree step and the numbers of smoothing steps and power iterations must be at "
              "least 1.");
      std::vector<unsigned int> degrees;
      for (unsigned int degree = finest; degree > 1 && degrees.size() + 1 != options.n_levels;
           degrees.insert(degrees.begin(), degree))
        degree -= std::min(options.degree_step, degree - 1);
      require(degrees.size() + 1 >= options.n_levels,
              "Degree ",
              finest,
              " allows at most ",
              degrees.size() + 1,
              " levels, not ",
              options.n_levels,
              '.');
      require(options.eigenvalues.size() <= 1 || options.eigenvalues.size() == degrees.size(),
              "Give one eigenvalue, or one for each of the ",
              degrees.size(),
              " levels that are smoothed.");
      for (const double eigenvalue : options.eigenvalues)
        require(eigenvalue > 0 && std::isfinite(eigenvalue),
                "Richardson's eigenvalue must be positive, not ",
                eigenvalue,
                '.');
      return degrees;
    }
  } // namespace

  template <int dim>
  struct PreconditionPublishedMG<dim>::Implementation
  {
    explicit Implementation(const PublishedMGOptions &options)
      : before(levels, options.symmetric ? options.n_smoothing_steps : 0, true)
      , after(levels, options.n_smoothing_steps, false)
      , pre_smoother(before)
    {}

    std::deque<TrilinosWrappers::SparseMatrix>        coarse_matrices;
    std::deque<PublishedLevel>                        levels;
    MGTransferVEM<dim, VectorType>                    transfer;
    mg::Matrix<VectorType>                            matrices;
    LevelSmoother                                     before, after;
    MGPreSmoother<VectorType>                         pre_smoother;
    std::optional<DirectCoarseSolver>                 coarse_solver;
    std::optional<Multigrid<VectorType>>              multigrid;
    std::optional<PreconditionMGVEM<dim, VectorType>> preconditioner;
  };

  template <int dim>
  PreconditionPublishedMG<dim>::PreconditionPublishedMG() = default;

  template <int dim>
  PreconditionPublishedMG<dim>::~PreconditionPublishedMG() = default;

  template <int dim>
  void
  PreconditionPublishedMG<dim>::initialize(const PolygonalDoFHandler<dim>       &dof_handler,
                                           const AffineConstraints<double>      &constraints,
                                           const TrilinosWrappers::SparseMatrix &matrix,
                                           const LevelAssembler                 &assemble_level,
                                           const AdditionalData                 &data)
  {
    const FE_VEM<dim> &fe = dof_handler.get_fe();
    require(fe.n_fields() == 1 && layout_of(fe).continuity() == Continuity::full,
            "The published multigrid takes a single FE_VEM, not ",
            fe.get_name(),
            '.');
    require(dof_handler.get_fe_collection().size() == 1,
            "The published multigrid needs one degree on all cells. For mixed degrees use "
            "PreconditionPMG.");
    require(matrix.m() == dof_handler.n_dofs(),
            "The matrix has ",
            matrix.m(),
            " rows, but there are ",
            dof_handler.n_dofs(),
            " DoFs. Set it up after distribute_dofs().");
    require_symmetry(MatrixRows(DoFAccess::storage(dof_handler), matrix),
                     "PreconditionPublishedMG");
    auto parts = std::make_unique<Implementation>(data);

    std::deque<PolygonalDoFHandler<dim>>                        handlers;
    std::deque<AffineConstraints<double>>                       coarse_constraints;
    std::vector<typename MGTransferVEM<dim, VectorType>::Level> spaces;
    for (const unsigned int degree : coarse_degrees(fe.degree, data))
      {
        handlers.emplace_back(dof_handler.get_triangulation())
          .distribute_dofs(FE_VEM<dim>(degree, fe.n_components(), fe.get_options()));
        reinit_constraints(coarse_constraints.emplace_back(),
                           handlers.back().locally_owned_dofs(),
                           handlers.back().locally_relevant_dofs());
        assemble_level(
          handlers.back(), coarse_constraints.back(), parts->coarse_matrices.emplace_back());
        spaces.push_back({handlers.back(), coarse_constraints.back()});
      }
    spaces.push_back({dof_handler, constraints});
    parts->transfer.build(spaces, data.transfer);

    const unsigned int                                                   finest = handlers.size();
    MGLevelObject<std::shared_ptr<const TrilinosWrappers::SparseMatrix>> matrices(0, finest);
    for (unsigned int level = 0; level <= finest; ++level)
      {
        // mg::Matrix takes smart pointers only; these own nothing.
        matrices[level] = {std::shared_ptr<void>(),
                           level < finest ? &parts->coarse_matrices[level] : &matrix};
        if (level > 0)
          parts->levels.emplace_back(
            *matrices[level],
            spaces[level].constraints,
            data,
            data.eigenvalues.empty() ?
              0 :
              data.eigenvalues[(finest - level) % data.eigenvalues.size()]);
      }
    parts->matrices.initialize(matrices);
    parts->coarse_solver.emplace(*matrices[0], dim);
    parts->multigrid.emplace(parts->matrices,
                             *parts->coarse_solver,
                             parts->transfer,
                             parts->pre_smoother,
                             parts->after,
                             0,
                             finest,
                             data.cycle == CycleType::w ? Multigrid<VectorType>::w_cycle :
                                                          Multigrid<VectorType>::v_cycle);
    parts->pre_smoother.connect(*parts->multigrid);
    parts->preconditioner.emplace(*parts->multigrid, parts->transfer);
    implementation = std::move(parts);
  }

  template <int dim>
  void
  PreconditionPublishedMG<dim>::vmult(VectorType &dst, const VectorType &src) const
  {
    require(implementation != nullptr, "The preconditioner is empty. Call initialize() first.");
    implementation->preconditioner->vmult(dst, src);
  }

  template class PreconditionPublishedMG<2>;
  template class PreconditionPublishedMG<3>;
} // namespace dealvem
