#include "base/instantiation.h"
#include "numerics/results/cell_states.h"

namespace dealvem::internal
{
  using namespace dealii;

  template <int dim>
  void
  add_state(SolutionState<dim> &sum, const double weight, const SolutionState<dim> &state)
  {
    sum.value += weight * state.value;
    sum.flux += weight * state.flux;
    sum.strain += weight * state.strain;
    sum.stress += weight * state.stress;
    sum.pressure += weight * state.pressure;
  }

  template <int dim>
  CellStates<dim>::CellStates(const SolvedForm<dim> &solved)
    : node_values(solved.form.is_scalar ? 1 : dim)
    , solved(&solved)
    , law(solved.form)
    , value_parts(node_values)
    , gradient_parts(node_values)
  {}

  template <int dim>
  void
  CellStates<dim>::reinit(const DoFCell<dim> &new_cell)
  {
    cell = new_cell;
    on_cell.reinit(cell, solved->solution);
    is_constant = law.reinit_constant(cell);
    for (unsigned int c = 0; c < node_values.size(); ++c)
      {
        node_values[c]    = on_cell.node_values(c);
        value_parts[c]    = on_cell.function.project(space().value_projector(), c);
        gradient_parts[c] = on_cell.function.project(space().gradient_projector, c);
      }
  }

  template <int dim>
  template <typename Expand>
  void
  CellStates<dim>::fill_states(const unsigned int n_points, const Expand &expand)
  {
    const unsigned int n_lower = space().n_lower;
    states.assign(n_points, {});
    gradients.assign(n_points, {});
    energies.resize(n_points);
    for (unsigned int c = 0; c < node_values.size(); ++c)
      {
        expand(value_parts[c].data(), space().n_basis);
        for (unsigned int q = 0; q < n_points; ++q)
          states[q].value[c] = values[q];
        for (std::size_t d = 0; d < dim; ++d)
          {
            expand(gradient_parts[c].data() + d * n_lower, n_lower);
            for (unsigned int q = 0; q < n_points; ++q)
              gradients[q][c][d] = values[q];
          }
      }
    expand(on_cell.pressure.data(), n_lower);
    for (unsigned int q = 0; q < n_points; ++q)
      {
        SolutionState<dim> &state    = states[q];
        const Matrix<dim>  &gradient = gradients[q], flux = law.flux(q, gradient, values[q]);
        energies[q] = scalar_product(flux, gradient);
        if (solved->form.is_scalar)
          {
            state.flux = -flux[0];
            continue;
          }
        for (unsigned int c = 0; c < dim; ++c)
          for (unsigned int d = 0; d <= c; ++d)
            {
              state.strain[c][d] = (gradient[c][d] + gradient[d][c]) / 2;
              state.stress[c][d] = (flux[c][d] + flux[d][c]) / 2;
            }
        if (const auto [stress, strain] = law.across_plane(q, gradient, values[q]); dim == 2)
          {
            state.stress[2][2] = stress;
            state.strain[2][2] = strain;
          }
        state.pressure = solved->has_pressure() ? values[q] : 0;
      }
  }

  // A coefficient may jump at the cell's faces, so it is taken just inside.
  template <int dim>
  std::vector<SolutionState<dim>> &
  CellStates<dim>::at_points(const Points<dim> &points)
  {
    if (!is_constant)
      {
        const Point<dim> center = cell->center();
        const double     share  = 1e-9 + 1e-13 * center.norm() / space().diameter();
        Points<dim>      inside = points;
        for (Point<dim> &point : inside)
          point += share * (center - point);
        law.reinit(cell, inside);
      }
    space().evaluate_basis(points, basis);
    fill_states(points.size(), [this](const double *coefficients, const unsigned int n) {
      sum_polynomial(basis, coefficients, n, values);
    });
    return states;
  }

  template <int dim>
  const std::vector<SolutionState<dim>> &
  CellStates<dim>::on_face(const FaceRule<dim> &rule)
  {
    at_points(rule.points);
    space().element().get_traces(space(), rule, traces);
    for (unsigned int q = 0; q < states.size(); ++q)
      for (unsigned int c = 0; c < node_values.size(); ++c)
        states[q].value[c] = traces.value(q, node_values[c]);
    return states;
  }

  template <int dim>
  SolutionState<dim>
  CellStates<dim>::at_point(const Point<dim> &point)
  {
    const double tolerance = space().face_tolerance();
    for (unsigned int f = 0; f < space().cell.n_faces(); ++f)
      if (space().may_touch(f, point, tolerance) &&
          face_rule.reinit_at_point(space().cell, f, point, tolerance))
        return on_face(face_rule)[0];
    return at_points({point})[0];
  }

  // The basis is orthonormal and starts with 1. So with constant coefficients, the state of the
  // first polynomials' coefficients is the mean.
  template <int dim>
  std::pair<SolutionState<dim>, double>
  CellStates<dim>::mean_and_energy()
  {
    LocalSpace<dim> &own = space();
    if (is_constant)
      {
        fill_states(own.n_lower, [&](const double *coefficients, unsigned int) {
          values.assign(coefficients, coefficients + own.n_lower);
        });
        return {states[0], own.measure * std::accumulate(energies.begin(), energies.end(), 0.)};
      }
    own.use_rule(solved->form.n_points(own.degree));
    law.reinit(cell, own.absolute_points);
    fill_states(own.absolute_points.size(), [&](const double *coefficients, const unsigned int n) {
      own.sum_at_rule(coefficients, n, values);
    });
    SolutionState<dim> mean;
    for (unsigned int q = 0; q < states.size(); ++q)
      add_state(mean, own.rule.weights[q] / own.measure, states[q]);
    return {mean, dot_product(own.rule.weights.data(), energies.data(), energies.size())};
  }

  DEALVEM_INSTANTIATE(add_state);
  template class CellStates<2>;
  template class CellStates<3>;
} // namespace dealvem::internal
