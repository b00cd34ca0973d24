#include <dealvem/multigrid/precondition_pmg.h>

#include "lac/condensed_storage.h"
#include "lac/matrix_splitting.h"
#include "lac/wide_restoration.h"
#include "multigrid/constrained_cycle.h"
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
                   const ConstMatrixView           &matrix,
                   const PMGOptions                &options)
    {
      const DoFStorage &dofs = DoFAccess::storage(dof_handler);
      MatrixRows        rows(dofs, matrix);
      own_constraints.reinit(dofs, constraints, NativeConstraints::WideLines::set_apart);
      if (!restore(rows))
        own_constraints.reinit(dofs, constraints, NativeConstraints::WideLines::kept);

      std::vector<DoFIndex> foreign;
      std::copy_if(rows.column_dofs.begin(),
                   rows.column_dofs.end(),
                   std::back_inserter(foreign),
                   [&](const DoFIndex dof) { return !dofs.owned.is_element(dof); });
      own_system.reinit(dof_handler, own_constraints.narrow(), foreign);
      own_wide.reinit(own_system, own_constraints.wide);
      multigrid.emplace(own_system, own_wide, options);
      read(rows);
    }

    Implementation(const CondensedSystem<dim> &system, const PMGOptions &options)
      : condensed(&system)
      , layout(CondensedStorage::of(system).assembled().partitioner)
    {
      const WideConstraints &wide = CondensedStorage::of(system).wide;
      for (const std::vector<unsigned int> *rows : {&this->system().constrained, &wide.slaves})
        for (const unsigned int i : *rows)
          diagonal_rows.emplace_back(i, 1.);
      multigrid.emplace(this->system(), wide, options);
      multigrid->update();
    }

    /// Undo the wide constraints, if that can be done.
    bool
    restore(MatrixRows &rows)
    {
      slave_rows.clear();
      if (own_constraints.wide.empty())
        return true;
      std::optional<DistributedMatrix> restored = restore_wide_rows(rows, own_constraints.wide);
      if (!restored)
        return false;
      for (const WideLine &line : own_constraints.wide)
        if (rows.layout->in_local_range(line.slave))
          {
            const unsigned int    i     = rows.layout->global_to_local(line.slave);
            const MatrixRows::Row row   = rows[i];
            const double          entry = std::accumulate(row.values, row.values + row.size, 0.);
            slave_rows.emplace_back(i, entry != 0 ? entry : 1);
          }
      rows = MatrixRows(std::move(*restored));
      return true;
    }

    void
    refresh(const ConstMatrixView &matrix)
    {
      require(condensed == nullptr,
              "The preconditioner was initialised with a condensed system. Refresh it with that.");
      MatrixRows rows(system().dofs(), matrix);
      require(restore(rows),
              "The new matrix does not fit the constraints with many entries. Call initialize().");
      read(rows);
    }

    void
    read(MatrixRows &rows)
    {
      diagonal_rows = split_matrix(rows, own_system);
      diagonal_rows.insert(diagonal_rows.end(), slave_rows.begin(), slave_rows.end());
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

    void
    apply(const VectorView &dst, const ConstVectorView &src, const Orientation orientation)
    {
      const SkeletonSystem &skeleton = system();
      const VectorLayout    order =
        condensed != nullptr ? VectorLayout{*skeleton.partitioner} : vector_layout(skeleton.dofs());
      std::optional<VectorEntries>   source;
      std::optional<WritableEntries> target;
      collectively(order.partitioner.get_mpi_communicator(), [&] {
        source.emplace(src, order);
        target.emplace(dst, order);
      });
      const double *from = source->begin();
      double       *to = target->data(), *residual = multigrid->input().begin();

      if (condensed != nullptr)
        parallel_copy(from, skeleton.n_owned(), residual);
      else
        skeleton.condense(from, multigrid->input(), orientation);
      // Of a slave's entry, what the moments have handed to it stays.
      for (std::size_t k = 0; k < diagonal_rows.size(); ++k)
        {
          const unsigned int i = diagonal_rows[k].first;
          residual[i] = k + slave_rows.size() < diagonal_rows.size() ? 0 : residual[i] - from[i];
        }
      DistributedVector &correction = multigrid->cycle(orientation);
      if (condensed != nullptr)
        parallel_copy(correction.begin(), skeleton.n_owned(), to);
      else
        skeleton.recover(from, correction, to, orientation);
      for (const auto &[i, entry] : diagonal_rows)
        to[i] = from[i] / entry;
    }

    Observer<const CondensedSystem<dim>> condensed;
    std::shared_ptr<const Partitioner>   layout;
    NativeConstraints                    own_constraints;
    SkeletonSystem                       own_system;
    WideConstraints                      own_wide;
    DiagonalRows                         diagonal_rows, slave_rows;
    std::optional<ConstrainedCycle>      multigrid;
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
  PreconditionPMG<dim>::initialize(const PolygonalDoFHandler<dim>  &dof_handler,
                                   const AffineConstraints<double> &constraints,
                                   const ConstMatrixView           &matrix,
                                   const AdditionalData            &data)
  {
    require_mpi("PreconditionPMG");
    clear();
    implementation = std::make_unique<Implementation>(dof_handler, constraints, matrix, data);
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
  PreconditionPMG<dim>::refresh(const ConstMatrixView &matrix)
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
    initialized().apply(dst, src, Orientation::plain);
  }

  template <int dim>
  void
  PreconditionPMG<dim>::Tvmult(const VectorView &dst, const ConstVectorView &src) const
  {
    initialized().apply(dst, src, Orientation::transposed);
  }

  template class PreconditionPMG<2>;
  template class PreconditionPMG<3>;
} // namespace dealvem
