#include <dealvem/multigrid/precondition_pmg.h>
#include <dealvem/multigrid/precondition_saddle_point.h>

#include "lac/condensed_storage.h"
#include "lac/matrix_splitting.h"
#include "lac/stable_pair.h"
#include "lac/wide_restoration.h"
#include "multigrid/constrained_cycle.h"
#include "multigrid/system_cycle.h"
#include "parallel/collective.h"
#include "parallel/parallel_loop.h"

namespace dealvem
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    template <int dim>
    void
    check_element(const PolygonalDoFHandler<dim> &dof_handler, const bool is_saddle_point)
    {
      const FE_VEM<dim> &fe   = dof_handler.get_fe();
      const DoFStorage  &dofs = DoFAccess::storage(dof_handler);
      require(!fe.is_discontinuous(),
              "The multigrid needs a continuous field, which ",
              fe.get_name(),
              " lacks.");
      require(dofs.is_conforming(),
              "The multigrid needs DoFs at the vertices, which ",
              fe.get_name(),
              " lacks. Use a direct solver or an algebraic multigrid.");
      unsigned int pressure = 0;
      while (pressure < fe.n_fields() && !fe.get_field(pressure).is_discontinuous())
        ++pressure;
      if (!is_saddle_point)
        return require(pressure == fe.n_fields(),
                       fe.get_name(),
                       " has a discontinuous field. Use PreconditionSaddlePoint, with GMRES.");
      require(pressure < fe.n_fields(),
              "PreconditionSaddlePoint needs a VEMSystem with a discontinuous pressure, not ",
              fe.get_name(),
              ". The stable pair is FE_VEM(p) with FE_PolygonalDGP(p - 1).");
      collectively(dofs.mesh->communicator, [&] {
        for (unsigned int cell = 0; cell < dofs.mesh->n_owned_cells; ++cell)
          require_stable_pair(dofs, cell, pressure);
      });
    }
  } // namespace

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
      diagonal_rows = split_matrix(rows, own_system);
      make_cycle(own_system, own_wide, own_constraints, options);
      finish_reading();
    }

    Implementation(const CondensedSystem<dim> &system, const PMGOptions &options)
      : condensed(&system)
      , layout(CondensedStorage::of(system).assembled().partitioner)
    {
      const WideConstraints &wide = CondensedStorage::of(system).wide;
      for (const std::vector<unsigned int> *rows : {&this->system().constrained, &wide.slaves})
        for (const unsigned int i : *rows)
          diagonal_rows.emplace_back(i, 1.);
      make_cycle(this->system(), wide, CondensedStorage::of(system).constraints, options);
      multigrid->update();
    }

    void
    make_cycle(const SkeletonSystem    &skeleton,
               const WideConstraints   &wide,
               const NativeConstraints &constraints,
               const PMGOptions        &options)
    {
      if (skeleton.dofs().fields.size() == 1)
        {
          multigrid.emplace(std::make_unique<SkeletonMultigrid>(skeleton, options), wide);
          return;
        }
      auto cycle   = std::make_unique<SystemCycle>(skeleton, constraints.wide, options);
      system_cycle = cycle.get();
      multigrid.emplace(std::move(cycle), wide);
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
      diagonal_rows = split_matrix(rows, own_system);
      finish_reading();
    }

    void
    finish_reading()
    {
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
      if (condensed != nullptr)
        CondensedStorage::of(*condensed).scale_pressures(residual, -1);
      DistributedVector &correction = multigrid->cycle(orientation);
      if (condensed != nullptr)
        CondensedStorage::of(*condensed).scale_pressures(correction.begin(), -1);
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
    const SystemCycle                   *system_cycle = nullptr;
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
    check_element(dof_handler, is_saddle_point);
    implementation = std::make_unique<Implementation>(dof_handler, constraints, matrix, data);
  }

  template <int dim>
  void
  PreconditionPMG<dim>::initialize(const CondensedSystem<dim> &system, const AdditionalData &data)
  {
    require_mpi("PreconditionPMG");
    clear();
    check_element(CondensedStorage::of(system).assembled().template get_dof_handler<dim>(),
                  is_saddle_point);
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
  SolverPlan
  PreconditionPMG<dim>::get_plan() const
  {
    return initialized().multigrid->get_plan();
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

  template <int dim>
  bool
  PreconditionSaddlePoint<dim>::has_floating_pressure() const
  {
    return this->initialized().system_cycle->pressure_coupling()->is_floating;
  }

  template <int dim>
  double
  PreconditionSaddlePoint<dim>::make_consistent(const VectorView &rhs) const
  {
    const SkeletonSystem &system = this->initialized().system();
    require(this->initialized().condensed == nullptr,
            "The right-hand side of a CondensedSystem is consistent already.");
    require_fit(rhs, vector_layout(system.dofs()));
    const WritableEntries entries(rhs, vector_layout(system.dofs()));
    return has_floating_pressure() ?
             this->initialized().system_cycle->pressure_coupling()->remove_constant(
               entries.data(), Orientation::transposed) :
             0;
  }

  template class PreconditionSaddlePoint<2>;
  template class PreconditionSaddlePoint<3>;
  template class PreconditionPMG<2>;
  template class PreconditionPMG<3>;
} // namespace dealvem
