#include <dealvem/multigrid/precondition_pmg.h>

#include "lac/condensed_storage.h"
#include "lac/symmetry.h"
#include "multigrid/skeleton_multigrid.h"
#include "parallel/collective.h"
#include "parallel/parallel_loop.h"

namespace dealvem
{
  using namespace dealii;
  using namespace internal;

  template <int dim>
  struct PreconditionPMG<dim>::Implementation
  {
    Implementation(const PolygonalDoFHandler<dim>  &dof_handler,
                   const AffineConstraints<double> &constraints,
                   const MatrixRows                &rows,
                   const PMGOptions                &options)
    {
      const IndexSet       &owned = dof_handler.locally_owned_dofs();
      std::vector<DoFIndex> foreign;
      std::copy_if(rows.column_dofs.begin(),
                   rows.column_dofs.end(),
                   std::back_inserter(foreign),
                   [&](const DoFIndex dof) { return !owned.is_element(dof); });
      own_system.reinit(dof_handler, constraints, foreign);
      multigrid.emplace(own_system, options);
      read(rows);
    }

    Implementation(const CondensedSystem<dim> &system, const PMGOptions &options)
      : condensed(&system)
      , layout(CondensedStorage::of(system).assembled().partitioner)
    {
      multigrid.emplace(this->system(), options);
      multigrid->update();
    }

    template <typename Matrix>
    void
    refresh(const Matrix &matrix)
    {
      require(condensed == nullptr,
              "The preconditioner was initialised with a condensed system. Refresh it with that.");
      read(MatrixRows(system().dofs(), matrix));
    }

    void
    read(const MatrixRows &rows)
    {
      require_symmetry(rows, *own_system.dofs().partitioner, "PreconditionPMG");
      constrained_diagonal = split_matrix(rows, own_system);
      multigrid->update();
    }

    const SkeletonSystem &
    system() const
    {
      const SkeletonSystem &result =
        condensed != nullptr ? CondensedStorage::of(*condensed).assembled() : own_system;
      result.check();
      require(!layout || layout == result.partitioner,
              "The condensed system has been laid out anew. Call initialize() on the "
              "preconditioner again.");
      return result;
    }

    Observer<const CondensedSystem<dim>> condensed;
    std::shared_ptr<const Partitioner>   layout;
    SkeletonSystem                       own_system;
    std::vector<double>                  constrained_diagonal;
    std::optional<SkeletonMultigrid>     multigrid;
  };

  template <int dim>
  PreconditionPMG<dim>::PreconditionPMG() = default;

  template <int dim>
  PreconditionPMG<dim>::~PreconditionPMG() = default;

  template <int dim>
  void
  PreconditionPMG<dim>::clear()
  {
    implementation.reset();
  }

  template <int dim>
  auto
  PreconditionPMG<dim>::initialized() const -> Implementation &
  {
    require(implementation != nullptr, "The preconditioner is empty. Call initialize() first.");
    return *implementation;
  }

  template <int dim>
  void
  PreconditionPMG<dim>::initialize(const PolygonalDoFHandler<dim>       &dof_handler,
                                   const AffineConstraints<double>      &constraints,
                                   const TrilinosWrappers::SparseMatrix &matrix,
                                   const AdditionalData                 &data)
  {
    require_mpi("PreconditionPMG");
    clear();
    implementation = std::make_unique<Implementation>(
      dof_handler, constraints, MatrixRows(DoFAccess::storage(dof_handler), matrix), data);
  }

  template <int dim>
  void
  PreconditionPMG<dim>::initialize(const PolygonalDoFHandler<dim>  &dof_handler,
                                   const AffineConstraints<double> &constraints,
                                   const SparseMatrix<double>      &matrix,
                                   const AdditionalData            &data)
  {
    require_mpi("PreconditionPMG");
    clear();
    implementation = std::make_unique<Implementation>(
      dof_handler, constraints, MatrixRows(DoFAccess::storage(dof_handler), matrix), data);
  }

  template <int dim>
  void
  PreconditionPMG<dim>::initialize(const CondensedSystem<dim> &system, const AdditionalData &data)
  {
    require_mpi("PreconditionPMG");
    clear();
    implementation = std::make_unique<Implementation>(system, data);
  }

  template <int dim>
  void
  PreconditionPMG<dim>::refresh(const TrilinosWrappers::SparseMatrix &matrix)
  {
    initialized().refresh(matrix);
  }

  template <int dim>
  void
  PreconditionPMG<dim>::refresh(const SparseMatrix<double> &matrix)
  {
    initialized().refresh(matrix);
  }

  template <int dim>
  void
  PreconditionPMG<dim>::refresh(const CondensedSystem<dim> &system)
  {
    require(&initialized().system() == &CondensedStorage::of(system).skeleton,
            "The preconditioner was initialised with another system. Call initialize().");
    implementation->multigrid->update();
  }

  template <int dim>
  void
  PreconditionPMG<dim>::vmult(const VectorView &dst, const ConstVectorView &src) const
  {
    const SkeletonSystem &system       = initialized().system();
    SkeletonMultigrid    &multigrid    = *implementation->multigrid;
    const bool            is_condensed = implementation->condensed != nullptr;
    const VectorLayout    layout =
      is_condensed ? VectorLayout{*system.partitioner} : vector_layout(system.dofs());
    std::optional<VectorEntries>   source;
    std::optional<WritableEntries> target;
    collectively(layout.partitioner.get_mpi_communicator(), [&] {
      source.emplace(src, layout);
      target.emplace(dst, layout);
    });
    const double *from = source->begin();
    double       *to   = target->data();

    if (is_condensed)
      {
        parallel_copy(from, system.n_owned(), multigrid.input().begin());
        parallel_copy(multigrid.cycle().begin(), system.n_owned(), to);
      }
    else
      {
        system.condense(from, multigrid.input());
        system.recover(from, multigrid.cycle(), to);
      }
    for (unsigned int k = 0; k < system.constrained.size(); ++k)
      to[system.constrained[k]] =
        from[system.constrained[k]] / (is_condensed ? 1 : implementation->constrained_diagonal[k]);
  }

  template class PreconditionPMG<2>;
  template class PreconditionPMG<3>;
} // namespace dealvem
