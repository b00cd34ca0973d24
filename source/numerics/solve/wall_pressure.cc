#include "numerics/cell_function.h"
#include "numerics/forms/field_on_cell.h"
#include "numerics/forms/form_operator.h"
#include "numerics/solve/free_motions.h"
#include "numerics/solve/linear_solve.h"
#include "numerics/solve/wall_pressure.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// (f - ∇φ, ∇ψ) for the basis of the scalar form @p laplace, with the loads of `dim` @p
    /// components and the ghosted @p potential.
    template <int dim>
    DistributedVector
    residual_of(const PolygonalDoFHandler<dim> &scalar_dofs,
                const CheckedForm<dim>         &laplace,
                const ScalarTerms<dim>         *components,
                const DistributedVector        &potential)
    {
      return std::move(sum_over_cells<dim>(
        scalar_dofs,
        owned_cells(scalar_dofs),
        1,
        [&,
         field   = FieldOnCell<dim>(laplace, 0),
         own     = std::vector<double>(),
         values  = std::vector<double>(),
         moments = std::vector<double>()](const DoFCell<dim>  &cell,
                                          std::vector<double> &entries) mutable {
          field.move_to(*cell);
          LocalSpace<dim> &space = field.space();
          get_cell_entries(cell, potential, own);
          entries.assign(space.n_dofs, 0.);
          for (unsigned int d = 0; d < dim; ++d)
            {
              field.evaluate(components[d].load, values);
              for (unsigned int q = 0; q < values.size(); ++q)
                values[q] *= space.rule.weights[q];
              space.sum_against_basis(values, moments);
              for (unsigned int a = 0; a < space.n_lower; ++a)
                {
                  const double *row = space.gradient_projector.row(d * space.n_lower + a);
                  add_multiple(entries.data(),
                               moments[a] -
                                 space.measure * dot_product(row, own.data(), own.size()),
                               row,
                               own.size());
                }
            }
        })[0]);
    }

    /// From the vertices and the mean gradient. At degree 1, neither the trace on a curved face nor
    /// Π⁰ in a bent plate follows the sag.
    double
    linear_value(CellFunction<3> &function, const Point<3> &point)
    {
      const std::vector<double> &gradient = function.project(function.space.gradient_projector, 0);
      double                     sum      = 0;
      for (unsigned int v = 0; v < function.dofs.size(); ++v)
        sum += function.dofs[v] + (point - function.space.cell.vertices[v]) *
                                    Point<3>(gradient[0], gradient[1], gradient[2]);
      return sum / static_cast<double>(function.dofs.size());
    }
  } // namespace

  // No pressure balances a potential of a higher degree than its own, and a constant load has a
  // linear one.
  template <int dim>
  WallPressure<dim>::WallPressure(const PolygonalDoFHandler<dim> &dof_handler,
                                  const CheckedForm<dim>         &form,
                                  const unsigned int              vector)
    : vector(vector)
    , scalar_dofs(dof_handler.get_triangulation())
  {
    unsigned int degree     = invalid_index;
    bool         is_varying = false;
    for (const auto &cell : dof_handler.active_cell_iterators())
      for (unsigned int c = vector; c < vector + dim && cell->is_locally_owned(); ++c)
        {
          const MeshCell<dim> own = cell;
          degree     = std::min(degree, cell->get_fe().get_field(form.components[c].field).degree);
          is_varying = is_varying || !form.components[c].load.constant(&own);
        }
    const MPI_Comm comm = dof_handler.get_communicator();
    degree              = Utilities::MPI::min(degree, comm);
    scalar_dofs.distribute_dofs(
      FE_VEM<dim>(on_any_rank(comm, is_varying) ? std::max(degree - 1, 1U) : 1));

    VEMForm<dim> terms;
    terms.add_diffusion(1.);
    for (const PeriodicBoundaries &pair : form.periodic)
      terms.add_periodicity(pair);
    const CheckedForm<dim> laplace(scalar_dofs, terms);
    const FreeMotions<dim> constants(scalar_dofs, laplace);
    LinearSolve<dim>       linear(scalar_dofs, {});
    linear.prepare({laplace, constants.constraint_maker()});
    potential.reinit(DoFAccess::storage(scalar_dofs).partitioner);
    potential.update_ghost_values();
    // A shallow lake feels the last digits, which the rounding of the matrix would spoil.
    constexpr unsigned int n_steps = 3;
    DistributedVector      change(potential.get_partitioner());
    for (unsigned int step = 0; step < n_steps; ++step)
      {
        linear.solve_again(residual_of(scalar_dofs, laplace, &form.components[vector], potential),
                           change);
        constants.remove_from(change);
        potential.zero_out_ghost_values();
        potential += change;
        potential.update_ghost_values();
      }

    const auto functions = std::make_shared<
      Threads::ThreadLocalStorage<std::pair<std::optional<int>, CellFunction<dim>>>>();
    pressure = [this, functions](const MeshCell<dim> &cell, const Point<dim> &point) {
      auto &[index, function] = functions->get();
      if (std::exchange(index, cell->index()) != cell->index())
        function.reinit(scalar_dofs.cell(cell->index()), potential);
      if constexpr (dim == 3)
        if (function.space.cell.is_curved() && function.space.degree == 1)
          return linear_value(function, point);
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
