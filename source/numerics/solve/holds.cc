#include "base/instantiation.h"
#include "numerics/solve/holds.h"
#include "parallel/collective.h"
#include "parallel/parallel_loop.h"

namespace dealvem::internal
{
  using namespace dealii;

  void
  Hold::operator+=(const Hold &other)
  {
    for (double Hold::*sum : {&Hold::gain,
                              &Hold::loss,
                              &Hold::diffusion,
                              &Hold::trace,
                              &Hold::n_cells,
                              &Hold::held_by_workers,
                              &Hold::trace_of_workers,
                              &Hold::n_nonsymmetric,
                              &Hold::source,
                              &Hold::source_magnitude})
      this->*sum += other.*sum;
  }

  template <int dim>
  HoldWorker<dim>::HoldWorker(const CheckedForm<dim> &form,
                              const unsigned int      component,
                              const Sampling          sampling)
    : terms(form.components[component])
    , sampling(sampling)
    , reaction(terms.whole_reaction())
    , rule(form, terms)
    , workers(form.workers.begin(),
              sampling == Sampling::with_workers ? form.workers.end() : form.workers.begin())
  {}

  template <int dim>
  Hold
  HoldWorker<dim>::compute(const DoFCell<dim> &cell)
  {
    hold                                  = {};
    const MeshCell<dim>         mesh_cell = cell;
    const std::optional<double> constant  = reaction.constant(&mesh_cell);
    CellGeometry<dim>          &geometry  = space;
    geometry.reinit_geometry(*cell, terms.field);
    if (sampling != Sampling::rough && (!constant || (*constant != 0 && geometry.cell.is_curved())))
      {
        rule.reinit(cell, geometry);
        rule.place_points(geometry);
      }
    else
      geometry.place_gauss_points(geometry.get_patches(), 1);
    if (constant != 0.)
      add(reaction, cell, geometry.absolute_points, geometry.rule.weights, 1);
    geometry.absolute_points.resize(1);
    diffusion.evaluate(terms.diffusion, cell, geometry.absolute_points);
    hold.diffusion = diffusion.mean * (dim == 2 ? 1 : std::cbrt(geometry.measure));
    hold.trace =
      hold.diffusion * geometry.cell.n_nodes() * geometry.cell.fe->degree * geometry.elongation();
    hold.n_cells = 1;

    terms.for_each_flux(
      cell, [&](const unsigned int f, const FluxCondition<dim> &condition, const double share) {
        if (condition.reaction.empty())
          return;
        rule.reinit(cell, geometry);
        face_rule.reinit_gauss(
          geometry.cell, f, rule.n_points_on_face(geometry.cell.face_degrees[f]));
        add(condition.reaction, cell, face_rule.points, face_rule.weights, share);
      });
    if (!workers.empty())
      add_workers(cell);
    return hold;
  }

  template <int dim>
  void
  HoldWorker<dim>::add(const CoefficientSum<dim> &coefficient,
                       const DoFCell<dim>        &cell,
                       const Points<dim>         &points,
                       const std::vector<double> &weights,
                       const double               share)
  {
    coefficient.value_list(cell, points, values, cache);
    for (unsigned int q = 0; q < values.size(); ++q)
      (values[q] < 0 ? hold.gain : hold.loss) += share * weights[q] * std::abs(values[q]);
  }

  // The first basis polynomial is the constant 1.
  template <int dim>
  void
  HoldWorker<dim>::add_workers(const DoFCell<dim> &cell)
  {
    space.reinit();
    matrix.set_zero(space.n_dofs, space.n_dofs);
    values.assign(space.n_dofs, 0.);
    for (WorkerTerm<dim> &worker : workers)
      hold.n_nonsymmetric += worker.add(cell, matrix, values) ? 0 : 1;
    double product = 0, magnitude = 0;
    for (unsigned int i = 0; i < space.n_dofs; ++i)
      {
        double row_sum = 0;
        for (unsigned int j = 0; j < space.n_dofs; ++j)
          {
            row_sum += matrix(i, j) * space.dofs_of_basis(j, 0);
            magnitude += std::abs(matrix(i, j) * space.dofs_of_basis(j, 0));
          }
        product += std::abs(row_sum);
        hold.source += values[i] * space.dofs_of_basis(i, 0);
      }
    hold.held_by_workers  = product > 1e-11 * magnitude ? product : 0;
    hold.trace_of_workers = magnitude;
    hold.source_magnitude = std::abs(hold.source);
  }

  template <int dim>
  std::map<std::uint64_t, Hold>
  sum_holds(const PolygonalDoFHandler<dim>   &dof_handler,
            const HoldWorker<dim>            &worker,
            const std::vector<std::uint64_t> &labels,
            const std::set<std::uint64_t>    &left_out)
  {
    std::vector<Hold> of_cells(dof_handler.get_triangulation().n_locally_owned_active_cells());
    collectively(dof_handler.get_communicator(), [&] {
      parallel_loop(of_cells.size(), worker, [&](const unsigned int cell, HoldWorker<dim> &own) {
        if (left_out.count(labels[cell]) == 0)
          of_cells[cell] = own.compute(dof_handler.cell(cell));
      });
    });
    std::map<std::uint64_t, Hold> here, everywhere;
    for (unsigned int cell = 0; cell < of_cells.size(); ++cell)
      if (of_cells[cell].n_cells > 0)
        here[labels[cell]] += of_cells[cell];
    for (const auto &[label, hold] :
         join_all_ranks(dof_handler.get_communicator(),
                        std::vector<std::pair<std::uint64_t, Hold>>(here.begin(), here.end())))
      everywhere[label] += hold;
    return everywhere;
  }

  template <int dim>
  std::set<std::uint64_t>
  parts_with_faces(const PolygonalDoFHandler<dim>     &dof_handler,
                   const std::set<types::boundary_id> &ids,
                   const std::vector<std::uint64_t>   &labels)
  {
    std::set<std::uint64_t> parts;
    for (const auto &cell : dof_handler.active_cell_iterators())
      if (cell->is_locally_owned())
        for (const unsigned int f : cell->face_indices())
          if (ids.count(condition_id(cell, f)) > 0)
            parts.insert(labels[cell->index()]);
    return unite_all_ranks(dof_handler.get_communicator(), parts);
  }

  template class HoldWorker<2>;
  template class HoldWorker<3>;
  DEALVEM_INSTANTIATE(sum_holds);
  DEALVEM_INSTANTIATE(parts_with_faces);
} // namespace dealvem::internal
