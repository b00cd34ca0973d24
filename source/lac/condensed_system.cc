#include <dealvem/lac/condensed_system.h>

#include "lac/condensed_storage.h"
#include "lac/sparse_assembly.h"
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
    assemble_cells(skeleton, worker, low_rank, full_rhs);
    skeleton.condense(full_rhs.data(), rhs);
    is_assembled = true;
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
    storage->skeleton.reinit(dof_handler, constraints);
    initialize_vector(storage->rhs);
  }

  template <int dim>
  void
  CondensedSystem<dim>::assemble(const CellWorker &worker)
  {
    storage->skeleton.check();
    storage->assemble(
      on_cells_of(storage->skeleton.get_dof_handler<dim>(),
                  [own_worker = worker, full = FullMatrix<double>(), load = Vector<double>()](
                    const DoFCell<dim> &cell, Dense &matrix, std::vector<double> &rhs) mutable {
                    const unsigned int n = cell->n_dofs();
                    full.reinit(n, n);
                    load.reinit(n);
                    own_worker(cell, full, load);
                    require(full.m() == n && full.n() == n && load.size() == n,
                            "The worker changed the size of the cell matrix or right-hand side.");
                    matrix.resize(n, n);
                    rhs.assign(load.begin(), load.end());
                    double asymmetry = 0, trace = 0, load_size = 0;
                    for (unsigned int i = 0; i < n; ++i)
                      {
                        trace += std::abs(full(i, i));
                        load_size += std::abs(rhs[i]);
                        for (unsigned int j = 0; j <= i; ++j)
                          {
                            matrix(i, j) = full(i, j);
                            asymmetry += std::abs(full(i, j) - full(j, i));
                          }
                      }
                    const bool is_finite = std::isfinite(asymmetry + trace + load_size);
                    if (!is_finite || asymmetry > 1e-8 * trace)
                      fail("The system of the cell at ",
                           cell->center(),
                           is_finite ? " is not symmetric, which static condensation needs." :
                                       " has an entry that is NaN or infinite.");
                    return CellDifficulty::ordinary;
                  }));
  }

  template <int dim>
  void
  CondensedSystem<dim>::set_rhs(const ConstVectorView &full_rhs)
  {
    const SkeletonSystem &system = storage->assembled();
    read_entries(full_rhs, vector_layout(system.dofs()), storage->full_rhs.data());
    system.condense(storage->full_rhs.data(), storage->rhs);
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
    const SkeletonSystem &system = storage->assembled();
    require_condensed_vectors(system, dst, src);
    system.vmult(dst, src);
    for (const unsigned int i : system.constrained)
      dst.local_element(i) = src.local_element(i);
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
    system.recover(storage->full_rhs.data(), condensed_solution, entries);

    condensed_solution.update_ghost_values();
    for (const unsigned int i : system.constrained)
      {
        entries[i] = system.constraints->get_inhomogeneity(layout.local_to_global(i));
        for_each_master(*system.constraints,
                        layout.local_to_global(i),
                        [&](const DoFIndex master, const double weight) {
                          entries[i] +=
                            weight * condensed_solution.local_element(system.local_index(master));
                        });
      }
    condensed_solution.zero_out_ghost_values();
  }

  template <int dim>
  void
  CondensedSystem<dim>::copy_matrix(TrilinosWrappers::SparseMatrix &matrix) const
  {
    matrix.reinit(*skeleton_matrix(storage->assembled()));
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
