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
        if (traits.is_symmetric)
          matrix.mirror_lower_triangle();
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
              {
                const double value = system.constraints->get_inhomogeneity(indices[i]);
                for (unsigned int j = 0; j < n; ++j)
                  rhs[j] -= value * matrix(j, i);
              }
          }
        work.set_product(n, n, matrix.plain(), weights);
        matrix.set_product(n_listed + m, n, weights.transposed(), work);
        work.set_product(1, n, {rhs.data(), 0, 1}, weights);
        rhs.assign(work.row(0), work.row(0) + n_listed + m);
      }

      /// The same for the rows of a LowRankForm, if the constraints are values.
      void
      remove_fixed_dofs(const SkeletonSystem &system, const unsigned int cell)
      {
        get_dofs_of_cell(system.dofs(), cell, indices);
        const unsigned int n = indices.size();
        work.set_zero(2, n);
        kept.clear();
        for (unsigned int i = 0; i < n; ++i)
          if (system.constraints->is_constrained(indices[i]))
            work(0, i) = system.constraints->get_inhomogeneity(indices[i]);
          else
            kept.push_back(i);
        kernels().apply_low_rank(
          padded(n), {system.cells.form(cell).n_pairs, 0}, matrix.row(0), work.row(0), work.row(1));
        weights.resize(matrix.m(), kept.size());
        for (unsigned int k = 0; k < kept.size(); ++k)
          {
            rhs[k] = rhs[kept[k]] - work(1, kept[k]);
            for (unsigned int row = 0; row < matrix.m(); ++row)
              weights(row, k) = matrix(row, kept[k]);
          }
        rhs.resize(kept.size());
        std::swap(matrix, weights);
      }

      void
      condense_cell(SkeletonSystem &system, const unsigned int cell)
      {
        const bool has_low_rank    = system.cells.form(cell).n_pairs > 0,
                   is_constrained  = system.constraint_kinds[cell] != ConstraintKind::none;
        traits                     = (has_low_rank ? low_rank_worker : worker)(cell, matrix, rhs);
        system.contrasts[cell]     = static_cast<float>(std::min(traits.contrast, 1e30));
        system.aspect_ratios[cell] = static_cast<float>(traits.aspect_ratio);
        if (has_low_rank)
          {
            if (is_constrained)
              remove_fixed_dofs(system, cell);
            return system.eliminate_moments_of_low_rank(cell, matrix, weights, work);
          }
        if (is_constrained)
          resolve_constraints(system, cell);
        system.eliminate_moments(cell, matrix, traits.is_symmetric, work);
      }

      DenseCellWorker           worker, low_rank_worker;
      CellTraits                traits;
      std::vector<unsigned int> kept;
      Dense                     matrix, weights, work;
      std::vector<double>       rhs;
      std::vector<DoFIndex>     indices;
    };
  } // namespace

  void
  assemble_cells(SkeletonSystem        &system,
                 const DenseCellWorker &worker,
                 const LowRankWorker   &low_rank,
                 std::vector<double>   &full_rhs)
  {
    system.check();
    system.choose_forms(low_rank.n_pairs);
    system.start_elimination();
    full_rhs.resize(system.dofs().own().n);
    DistributedVector                            skeleton_rhs(system.partitioner);
    Threads::ThreadLocalStorage<AssemblyScratch> scratches;
    collectively(system.dofs().mesh->communicator, [&] {
      system.cells.for_each_chunk([&](const unsigned int *begin, const unsigned int *end) {
        AssemblyScratch &scratch = scratches.get();
        if (!scratch.worker)
          {
            scratch.worker          = worker;
            scratch.low_rank_worker = low_rank.compute;
          }
        for (const unsigned int *index = begin; index != end; ++index)
          {
            scratch.condense_cell(system, *index);
            const unsigned int n = system.cells.indices().size(*index);
            for (unsigned int i = 0; i < n; ++i)
              skeleton_rhs.begin()[system.cells.indices().begin(*index)[i]] += scratch.rhs[i];
            std::copy(scratch.rhs.begin() + n,
                      scratch.rhs.end(),
                      full_rhs.begin() + system.moment_starts[*index]);
          }
      });
    });
    system.finish_elimination();
    skeleton_rhs.compress(VectorOperation::add);
    std::copy(skeleton_rhs.begin(), skeleton_rhs.end(), full_rhs.begin());
  }
} // namespace dealvem::internal
