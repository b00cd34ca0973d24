#include "base/instantiation.h"
#include "dofs/entity_dofs.h"
#include "grid/cells/cell_measures.h"
#include "numerics/forms/form_operator.h"
#include "parallel/collective.h"
#include "parallel/parallel_loop.h"

namespace dealvem::internal
{
  using namespace dealii;

  template <int dim>
  std::vector<unsigned int>
  owned_cells_where(const PolygonalDoFHandler<dim>                  &dof_handler,
                    const std::function<bool(const DoFCell<dim> &)> &is_wanted)
  {
    std::vector<unsigned int> cells;
    collectively(dof_handler.get_communicator(), [&] {
      cells =
        parallel_select(dof_handler.get_triangulation().n_locally_owned_active_cells(),
                        [&](const unsigned int cell) { return is_wanted(dof_handler.cell(cell)); });
    });
    return cells;
  }

  template <int dim>
  std::vector<DistributedVector>
  sum_over_cells(const PolygonalDoFHandler<dim>  &dof_handler,
                 const std::vector<unsigned int> &cells,
                 const unsigned int               n_vectors,
                 const CellVectorWorker<dim>     &worker)
  {
    const DoFStorage              &dofs = DoFAccess::storage(dof_handler);
    std::vector<DistributedVector> sums(n_vectors, DistributedVector(dofs.partitioner));
    collectively(dof_handler.get_communicator(), [&] {
      std::vector<std::vector<double>> parts(std::min<std::size_t>(4096, cells.size()));
      std::vector<DoFIndex>            indices;
      for (std::size_t first = 0; first < cells.size(); first += parts.size())
        {
          const std::size_t n = std::min(parts.size(), cells.size() - first);
          parallel_loop(n, worker, [&](const unsigned int k, const CellVectorWorker<dim> &own) {
            own(dof_handler.cell(cells[first + k]), parts[k]);
          });
          for (std::size_t k = 0; k < n; ++k)
            {
              get_dofs_of_cell(dofs, cells[first + k], indices);
              auto entry = parts[k].begin();
              for (DistributedVector &sum : sums)
                for (const DoFIndex index : indices)
                  sum(index) += *entry++;
            }
        }
    });
    for (DistributedVector &sum : sums)
      sum.compress(VectorOperation::add);
    return sums;
  }

  template <int dim>
  DistributedVector
  assemble_loads(const PolygonalDoFHandler<dim> &dof_handler, const CheckedForm<dim> &form)
  {
    const CheckedForm<dim> loads = form.loads_alone();
    return std::move(sum_over_cells<dim>(
      dof_handler,
      owned_cells_where<dim>(dof_handler,
                             [&](const DoFCell<dim> &cell) { return form.has_load_on(cell); }),
      1,
      [integrator = CellIntegrator<dim>(loads),
       matrix     = FullMatrix<double>(),
       load = Vector<double>()](const DoFCell<dim> &cell, std::vector<double> &entries) mutable {
        integrator(cell, matrix, load);
        entries.assign(load.begin(), load.end());
      })[0]);
  }

  template <int dim>
  void
  get_cell_entries(const DoFCell<dim>      &cell,
                   const DistributedVector &vector,
                   std::vector<double>     &entries)
  {
    thread_local std::vector<DoFIndex> indices;
    get_dofs_of_cell(DoFAccess::storage(*cell), cell->index(), indices);
    entries.resize(indices.size());
    std::transform(indices.begin(), indices.end(), entries.begin(), [&](const DoFIndex index) {
      return vector(index);
    });
  }

  void
  add_cell_product(const Dense &matrix, const CellTraits &traits, const double *src, double *dst)
  {
    for (unsigned int i = 0; i < matrix.m(); ++i)
      {
        dst[i] += dot_product(matrix.row(i), src, traits.is_symmetric ? i + 1 : matrix.n());
        if (traits.is_symmetric)
          add_multiple(dst, src[i], matrix.row(i), i);
      }
  }

  // The stabilisation of a reaction depends on the sign of all reactions together.
  template <int dim>
  CapacityIntegrator<dim>::CapacityIntegrator(const CheckedForm<dim> &form, const double factor)
  {
    const bool is_separate = std::all_of(
      form.components.begin(), form.components.end(), [](const ScalarTerms<dim> &terms) {
        return !terms.has_advection() && terms.reaction.constant() >= 0.;
      });
    forms = std::make_shared<const std::vector<CheckedForm<dim>>>(
      is_separate ? std::vector{form.mass_alone().with_mass_as_reaction(factor)} :
                    std::vector{form.without_loads().with_mass_as_reaction(factor),
                                form.without_loads().with_mass(0)});
    for (const CheckedForm<dim> &part : *forms)
      integrators.emplace_back(part);
  }

  template <int dim>
  CellTraits
  CapacityIntegrator<dim>::operator()(const DoFCell<dim>  &cell,
                                      Dense               &matrix,
                                      std::vector<double> &unused)
  {
    const CellTraits traits = integrators[0](cell, matrix, unused);
    if (integrators.size() > 1)
      {
        integrators[1](cell, other, unused);
        for (unsigned int i = 0; i < matrix.m(); ++i)
          add_multiple(matrix.row(i), -1, other.row(i), matrix.n());
      }
    return traits;
  }

  template <int dim>
  void
  store_cell_matrices(const PolygonalDoFHandler<dim>  &dof_handler,
                      const std::vector<unsigned int> &cells,
                      const DenseCellWorker           &worker,
                      CellOperator                    &matrix)
  {
    const DoFStorage     &dofs = DoFAccess::storage(dof_handler);
    IndexLists            lists;
    std::vector<DoFIndex> indices;
    for (unsigned int cell = 0, next = 0; cell < dofs.mesh->n_owned_cells; ++cell)
      {
        if (next < cells.size() && cells[next] == cell)
          {
            get_dofs_of_cell(dofs, cells[next++], indices);
            for (const DoFIndex index : indices)
              lists.indices.push_back(dofs.partitioner->global_to_local(index));
          }
        lists.close_list();
      }
    matrix.partitioner = dofs.partitioner;
    matrix.cells.reinit(std::move(lists), cells_along_curve(*dofs.mesh), matrix.n_local());
    matrix.cells.drop_skew_part();
    matrix.rest.reinit({}, {}, 0);

    Threads::ThreadLocalStorage<std::tuple<DenseCellWorker, Dense, std::vector<double>>> scratches;
    collectively(dof_handler.get_communicator(), [&] {
      matrix.cells.for_each_chunk([&](const unsigned int *begin, const unsigned int *end) {
        auto &[own, entries, unused] = scratches.get();
        if (!own)
          own = worker;
        for (const unsigned int *cell = begin; cell != end; ++cell)
          if (matrix.cells.indices().size(*cell) == 0)
            matrix.cells.store(*cell, Dense()); // That clears its lane.
          else if (own(*cell, entries, unused).is_symmetric)
            matrix.cells.store(*cell, entries);
          else
            matrix.cells.store_nonsymmetric(*cell, entries);
      });
    });
  }

  template class CapacityIntegrator<2>;
  template class CapacityIntegrator<3>;
  DEALVEM_INSTANTIATE(owned_cells_where);
  DEALVEM_INSTANTIATE(sum_over_cells);
  DEALVEM_INSTANTIATE(assemble_loads);
  DEALVEM_INSTANTIATE(get_cell_entries);
  DEALVEM_INSTANTIATE(store_cell_matrices);
} // namespace dealvem::internal
