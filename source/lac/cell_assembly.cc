#include <deal.II/base/thread_local_storage.h>

#include "dofs/entity_dofs.h"
#include "lac/cell_assembly.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    struct AssemblyScratch
    {
      /// With x = C y + g for the cell's DoFs x, replace (K, f) by (CᵀKC, Cᵀ(f - Kg)).
      void
      resolve_constraints(const SkeletonSystem &system, const unsigned int cell)
      {
        get_dofs_of_cell(system.dofs(), cell, indices);
        const unsigned int n = indices.size(), m = system.n_moments(cell),
                           n_listed = system.cells.indices().size(cell);
        const unsigned int *list    = system.cells.indices().begin(cell);
        for (unsigned int i = 0; i < n; ++i)
          for (unsigned int j = 0; j < i; ++j)
            matrix(j, i) = matrix(i, j);

        weights.set_zero(n, n_listed + m);
        for (unsigned int a = 0; a < m; ++a)
          weights(n - m + a, n_listed + a) = 1;
        for (unsigned int i = 0; i < n - m; ++i)
          {
            for_each_master(
              *system.constraints, indices[i], [&](const DoFIndex master, const double weight) {
                weights(i, std::find(list, list + n_listed, system.local_index(master)) - list) +=
                  weight;
              });
            if (system.constraints->is_constrained(indices[i]))
              add_multiple(
                rhs.data(), -system.constraints->get_inhomogeneity(indices[i]), matrix.row(i), n);
          }
        work.set_product(n, n, matrix.plain(), weights);
        matrix.set_product(n_listed + m, n, weights.transposed(), work);
        work.set_product(1, n, {rhs.data(), 0, 1}, weights);
        rhs.assign(work.row(0), work.row(0) + n_listed + m);
      }

      DenseCellWorker       worker;
      Dense                 matrix, weights, work;
      std::vector<double>   rhs;
      std::vector<DoFIndex> indices;
    };
  } // namespace

  void
  assemble_cells(SkeletonSystem        &system,
                 const DenseCellWorker &worker,
                 std::vector<double>   &full_rhs)
  {
    system.check();
    full_rhs.resize(system.dofs().own().n);
    DistributedVector                            skeleton_rhs(system.partitioner);
    Threads::ThreadLocalStorage<AssemblyScratch> scratches;
    collectively(system.dofs().mesh->communicator, [&] {
      system.cells.for_each_chunk([&](const unsigned int *begin, const unsigned int *end) {
        AssemblyScratch &scratch = scratches.get();
        if (!scratch.worker)
          scratch.worker = worker;
        for (const unsigned int *index = begin; index != end; ++index)
          {
            system.difficulties[*index] = scratch.worker(*index, scratch.matrix, scratch.rhs);
            if (system.touches_constraints[*index] != 0)
              scratch.resolve_constraints(system, *index);
            system.eliminate_moments(*index, scratch.matrix, scratch.work);
            const unsigned int n = system.cells.indices().size(*index);
            for (unsigned int i = 0; i < n; ++i)
              skeleton_rhs.begin()[system.cells.indices().begin(*index)[i]] += scratch.rhs[i];
            std::copy(scratch.rhs.begin() + n,
                      scratch.rhs.end(),
                      full_rhs.begin() + system.moment_starts[*index]);
          }
      });
    });
    skeleton_rhs.compress(VectorOperation::add);
    std::copy(skeleton_rhs.begin(), skeleton_rhs.end(), full_rhs.begin());
  }
} // namespace dealvem::internal
