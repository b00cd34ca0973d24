#include <dealvem/lac/condensed_system.h>

#include <iostream>

#include "lac/condensed_storage.h"
#include "lac/sparse/sparse_assembly.h"
#include "lac/sparse/trilinos_matrices.h"
#include "lac/stable_pair.h"
#include "lac/worker_term.h"
#include "parallel/collective.h"

namespace dealvem
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    template <typename... Vectors>
    void
    require_condensed_vectors(const SkeletonSystem &system, const Vectors &...vectors)
    {
      require_on_all_ranks(
        system.partitioner->get_mpi_communicator(),
        (vectors.get_partitioner()->is_compatible(*system.partitioner) && ...),
        "The vector does not fit the condensed system. Set it up with initialize_vector().");
    }
  } // namespace

  void
  CondensedStorage::assemble(const DenseCellWorker &worker, const LowRankWorker &low_rank)
  {
    is_assembled = false;
    skeleton.check();
    constraints.refresh();
    wide.reinit(skeleton, constraints.wide);
    assemble_cells(skeleton, worker, low_rank, full_rhs);
    coupling.reset();
    if (skeleton.has_multipliers)
      coupling = std::make_unique<PressureCoupling>(skeleton, constraints.wide);
    offsets = WideConstraints::Offsets::added;
    condense();
    is_assembled = true;
  }

  void
  CondensedStorage::condense()
  {
    skeleton.condense(full_rhs.data(), rhs);
    if (wide.size() > 0 && offsets == WideConstraints::Offsets::added)
      {
        DistributedVector inhomogeneities(skeleton.partitioner), product(skeleton.partitioner);
        wide.distribute(inhomogeneities.begin(), offsets);
        skeleton.vmult(product, inhomogeneities);
        rhs -= product;
      }
    wide.condense(rhs.begin());
    if (coupling && coupling->is_floating)
      balance_flux();
    scale_pressures(rhs.begin(), 1);
  }

  void
  CondensedStorage::set_unconstrained_load(const double *load)
  {
    DistributedVector on_skeleton(skeleton.partitioner);
    std::copy_n(load, skeleton.n_owned(), on_skeleton.begin());
    for (const unsigned int i : skeleton.constrained)
      for_each_master(
        *skeleton.constraints, skeleton.dof_of(i), [&](const DoFIndex master, const double weight) {
          on_skeleton.local_element(skeleton.local_index(master)) += weight * load[i];
        });
    on_skeleton.compress(VectorOperation::add);
    std::copy(load + skeleton.n_owned(),
              load + full_rhs.size(),
              std::copy(on_skeleton.begin(), on_skeleton.end(), full_rhs.begin()));
    condense();
  }

  void
  CondensedStorage::scale_pressures(double *x, const int power) const
  {
    if (coupling)
      for (const PressureCoupling::Pressure &pressure : coupling->pressures)
        x[pressure.index] *= power > 0 ? pressure.scale : 1 / pressure.scale;
  }

  // Newton's residual shrinks, but the net boundary flux does not. So a system that may hold one,
  // and has no boundary values, is compared with the largest flow so far, and is never refused.
  void
  CondensedStorage::balance_flux()
  {
    const MPI_Comm comm  = rhs.get_mpi_communicator();
    const auto     lines = skeleton.constraints->get_lines();
    const bool     is_strict =
      !may_hold_residuals ||
      on_any_rank(comm, std::any_of(lines.begin(), lines.end(), [](const auto &line) {
                    return line.inhomogeneity != 0;
                  }));
    // Gravity drives no flow through the boundary, so it counts only for its round-off.
    const double driven  = coupling->driven_flow(rhs.begin()),
                 imposed = (is_strict ? 1 : 100) * coupling->imposed_flow(skeleton, rhs.begin()),
                 flow    = coupling->is_coupled ? std::clamp(imposed, 1e-10 * driven, driven) :
                           is_strict            ? imposed :
                                                  std::numeric_limits<double>::max();
    largest_flow         = std::max(flow, is_strict ? 0 : largest_flow);
    const double net = std::abs(coupling->remove_constant(rhs.begin(), Orientation::transposed)) *
                       coupling->total_measure;
    const std::string fault =
      concat("The flow is enclosed, but its boundary values and sources have a net flux of ",
             rounded(net));
    require(!is_strict || net <= 1e-2 * largest_flow,
            fault,
            ". Make them balance, or leave a part of the boundary free.");
    if (!(net > 1e-4 * largest_flow))
      return;
    const std::string warning = fault + ", which is taken out evenly.";
    if (warn)
      warn(warning);
    else if (Utilities::MPI::this_mpi_process(comm) == 0)
      std::cerr << "dealvem: warning: " << warning << std::endl;
  }

  const DistributedVector &
  CondensedStorage::expand(const DistributedVector       &x,
                           const WideConstraints::Offsets with_offsets) const
  {
    if (wide.size() == 0 && !coupling)
      return x;
    scale_pressures((expanded = x).begin(), 1);
    wide.distribute(expanded.begin(), with_offsets);
    return expanded;
  }

  void
  CondensedStorage::multiply(DistributedVector       &dst,
                             const DistributedVector &src,
                             const Orientation        orientation) const
  {
    require_condensed_vectors(assembled(), dst, src);
    skeleton.vmult(dst, expand(src, WideConstraints::Offsets::none), orientation);
    wide.condense(dst.begin());
    scale_pressures(dst.begin(), 1);
    for (const std::vector<unsigned int> *rows : {&skeleton.constrained, &wide.slaves})
      for (const unsigned int i : *rows)
        dst.local_element(i) = src.local_element(i);
  }

  DistributedMatrix
  CondensedStorage::sparse_matrix() const
  {
    DistributedMatrix entries = skeleton_matrix(assembled());
    if (wide.size() > 0)
      entries = resolve_wide_lines(entries, skeleton, constraints.wide);
    std::vector<double> scales(entries.n_rows(), 1.);
    scale_pressures(scales.data(), 1);
    for (const unsigned int slave : wide.slaves)
      scales[slave] = 1;
    const double *all_scales = entries.with_ghosts(scales.data());
    for (unsigned int i = 0; i < entries.n_rows(); ++i)
      for (std::size_t k = entries.starts[i]; k < entries.starts[i + 1]; ++k)
        entries.values[k] *= scales[i] * all_scales[entries.columns[k]];
    return entries;
  }

  const SkeletonSystem &
  CondensedStorage::assembled() const
  {
    skeleton.check();
    require(is_assembled, "The condensed system has no entries. Call assemble() first.");
    return skeleton;
  }

  template <int dim>
  CondensedSystem<dim>::CondensedSystem()
    : storage(std::make_unique<CondensedStorage>())
  {}

  template <int dim>
  CondensedSystem<dim>::~CondensedSystem() = default;

  template <int dim>
  void
  CondensedSystem<dim>::reinit(const PolygonalDoFHandler<dim>  &dof_handler,
                               const AffineConstraints<double> &constraints)
  {
    storage->is_assembled = false;
    storage->constraints.reinit(
      DoFAccess::storage(dof_handler), constraints, NativeConstraints::WideLines::set_apart);
    storage->skeleton.reinit(dof_handler, storage->constraints.narrow());
    storage->wide.reinit(storage->skeleton, storage->constraints.wide);
    storage->expanded.reinit(0);
    initialize_vector(storage->rhs);
  }

  template <int dim>
  void
  CondensedSystem<dim>::assemble(const CellWorker &worker)
  {
    storage->skeleton.check();
    storage->assemble(
      on_cells_of(storage->skeleton.get_dof_handler<dim>(),
                  [term = WorkerTerm<dim>(worker)](
                    const DoFCell<dim> &cell, Dense &matrix, std::vector<double> &rhs) mutable {
                    const unsigned int n = cell->n_dofs();
                    matrix.set_zero(n, n);
                    rhs.assign(n, 0.);
                    const CellTraits traits = {1, term.add(cell, matrix, rhs)};
                    check_multipliers(DoFAccess::storage(*cell), cell->index(), matrix);
                    return traits;
                  }));
  }

  template <int dim>
  void
  CondensedSystem<dim>::set_rhs(const ConstVectorView &full_rhs)
  {
    const SkeletonSystem &system = storage->assembled();
    read_entries(full_rhs, vector_layout(system.dofs()), storage->full_rhs.data());
    for (const unsigned int slave : storage->wide.slaves)
      storage->full_rhs[slave] = 0;
    storage->offsets = WideConstraints::Offsets::none;
    storage->condense();
  }

  template <int dim>
  auto
  CondensedSystem<dim>::get_rhs() const -> const VectorType &
  {
    storage->assembled();
    return storage->rhs;
  }

  template <int dim>
  void
  CondensedSystem<dim>::initialize_vector(VectorType &vector) const
  {
    storage->skeleton.check();
    vector.reinit(storage->skeleton.partitioner);
  }

  template <int dim>
  types::global_dof_index
  CondensedSystem<dim>::m() const
  {
    return storage->rhs.size();
  }

  template <int dim>
  void
  CondensedSystem<dim>::vmult(VectorType &dst, const VectorType &src) const
  {
    storage->multiply(dst, src, Orientation::plain);
  }

  template <int dim>
  void
  CondensedSystem<dim>::Tvmult(VectorType &dst, const VectorType &src) const
  {
    storage->multiply(dst, src, Orientation::transposed);
  }

  template <int dim>
  bool
  CondensedSystem<dim>::is_symmetric() const
  {
    return storage->assembled().is_symmetric;
  }

  template <int dim>
  void
  CondensedSystem<dim>::recover_solution(const VectorType &condensed_solution,
                                         const VectorView &solution) const
  {
    const SkeletonSystem &system = storage->assembled();
    require_condensed_vectors(system, condensed_solution);
    const Partitioner &layout = *system.dofs().partitioner;
    require_fit(solution, vector_layout(system.dofs()));
    const WritableEntries target(solution, vector_layout(system.dofs()));
    double               *entries = target.data();
    storage->constraints.refresh();
    storage->wide.reinit(system, storage->constraints.wide);
    const DistributedVector &on_skeleton = storage->expand(condensed_solution, storage->offsets);
    if (storage->coupling && storage->coupling->is_floating)
      storage->coupling->remove_constant(storage->expanded.begin(), Orientation::plain);
    system.recover(storage->full_rhs.data(), on_skeleton, entries);
    storage->wide.distribute(entries, WideConstraints::Offsets::added);

    on_skeleton.update_ghost_values();
    for (const unsigned int i : system.constrained)
      {
        entries[i] = system.constraints->get_inhomogeneity(layout.local_to_global(i));
        for_each_master(*system.constraints,
                        layout.local_to_global(i),
                        [&](const DoFIndex master, const double weight) {
                          entries[i] +=
                            weight * on_skeleton.local_element(system.local_index(master));
                        });
      }
    on_skeleton.zero_out_ghost_values();
  }

  template <int dim>
  void
  CondensedSystem<dim>::copy_matrix(TrilinosWrappers::SparseMatrix &matrix) const
  {
    copy_to_trilinos(storage->sparse_matrix(), matrix);
  }

  template <int dim>
  std::size_t
  CondensedSystem<dim>::matrix_memory() const
  {
    return storage->skeleton.cells.memory_consumption();
  }

  template class CondensedSystem<2>;
  template class CondensedSystem<3>;
} // namespace dealvem
