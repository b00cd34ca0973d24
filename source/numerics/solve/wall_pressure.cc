#include "numerics/cell_function.h"
#include "numerics/forms/field_on_cell.h"
#include "numerics/forms/form_operator.h"
#include "numerics/solve/free_motions.h"
#include "numerics/solve/linear_solve.h"
#include "numerics/solve/wall_pressure.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// (f, ∇ψ) for the basis of the scalar form @p laplace, with the loads of `dim` @p components.
    template <int dim>
    DistributedVector
    load_on_gradients(const PolygonalDoFHandler<dim> &scalar_dofs,
                      const CheckedForm<dim>         &laplace,
                      const ScalarTerms<dim>         *components)
    {
      return std::move(sum_over_cells<dim>(
        scalar_dofs,
        owned_cells_where<dim>(scalar_dofs, [](const DoFCell<dim> &) { return true; }),
        1,
        [components,
         field   = FieldOnCell<dim>(laplace, 0),
         values  = std::vector<double>(),
         moments = std::vector<double>()](const DoFCell<dim>  &cell,
                                          std::vector<double> &entries) mutable {
          field.move_to(*cell);
          LocalSpace<dim> &space = field.space();
          entries.assign(space.n_dofs, 0.);
          for (unsigned int d = 0; d < dim; ++d)
            {
              field.evaluate(components[d].load, values);
              for (unsigned int q = 0; q < values.size(); ++q)
                values[q] *= space.rule.weights[q];
              space.sum_against_basis(values, moments);
              for (unsigned int a = 0; a < space.n_lower; ++a)
                add_multiple(entries.data(),
                             moments[a],
                             space.gradient_projector.row(d * space.n_lower + a),
                             space.n_dofs);
            }
        })[0]);
    }
  } // namespace

  // No pressure balances a potential of a higher degree than its own.
  template <int dim>
  WallPressure<dim>::WallPressure(const PolygonalDoFHandler<dim> &dof_handler,
                                  const CheckedForm<dim>         &form,
                                  const unsigned int              vector)
    : vector(vector)
    , scalar_dofs(dof_handler.get_triangulation())
  {
    unsigned int degree = invalid_index;
    for (const auto &cell : dof_handler.active_cell_iterators())
      if (cell->is_locally_owned())
        degree = std::min(degree, cell->get_fe().get_field(form.components[vector].field).degree);
    degree = Utilities::MPI::min(degree, dof_handler.get_communicator());
    scalar_dofs.distribute_dofs(FE_VEM<dim>(std::max(degree - 1, 1U)));

    VEMForm<dim> terms;
    terms.add_diffusion(1.);
    for (const PeriodicBoundaries &pair : form.periodic)
      terms.add_periodicity(pair);
    const CheckedForm<dim> laplace(scalar_dofs, terms);
    const FreeMotions<dim> constants(scalar_dofs, laplace);
    VEMSolverOptions       options;
    options.tolerance = 1e-13;
    LinearSolve<dim> linear(scalar_dofs, options);
    linear.prepare(
      {laplace, [&](const PolygonalDoFHandler<dim> &dofs, AffineConstraints<double> &constraints) {
         laplace.start_constraints(dofs, constraints);
         constants.hold(constraints);
         constraints.close();
       }});
    potential.reinit(DoFAccess::storage(scalar_dofs).partitioner);
    linear.solve_again(load_on_gradients(scalar_dofs, laplace, &form.components[vector]),
                       potential);
    constants.remove_from(potential);
    potential.update_ghost_values();

    const auto functions = std::make_shared<
      Threads::ThreadLocalStorage<std::pair<std::optional<int>, CellFunction<dim>>>>();
    pressure = [this, functions](const MeshCell<dim> &cell, const Point<dim> &point) {
      auto &[index, function] = functions->get();
      if (std::exchange(index, cell->index()) != cell->index())
        function.reinit(scalar_dofs.cell(cell->index()), potential);
      std::vector<double> values;
      function.evaluate({point}, 0, values);
      return values[0];
    };
  }

  template <int dim>
  bool
  WallPressure<dim>::is_needed(const CheckedForm<dim> &form, const unsigned int vector)
  {
    return std::any_of(form.walls.begin(),
                       form.walls.end(),
                       [&](const WallCondition &wall) {
                         return wall.vector == vector && wall.holds_normal;
                       }) &&
           std::any_of(&form.components[vector],
                       &form.components[vector] + dim,
                       [](const ScalarTerms<dim> &terms) { return terms.load.constant() != 0.; });
  }

  template <int dim>
  void
  WallPressure<dim>::add_to(CheckedForm<dim> &form) const
  {
    std::set<types::boundary_id> ids;
    for (const WallCondition &wall : form.walls)
      if (wall.vector == vector && wall.holds_normal && ids.insert(wall.id).second)
        for (unsigned int d = 0; d < dim; ++d)
          {
            form.components[vector + d].fluxes[wall.id].pressure += CoefficientSum<dim>(pressure);
            form.components[vector + d].direction = d;
          }
  }

  template class WallPressure<2>;
  template class WallPressure<3>;
} // namespace dealvem::internal
