#include "numerics/results/cell_residual.h"

namespace dealvem::internal
{
  using namespace dealii;

  template <int dim>
  ResidualWorker<dim>::ResidualWorker(const CheckedForm<dim>  &form,
                                      const DistributedVector &solution,
                                      const DistributedVector *rate)
    : form(form)
    , solution(solution)
    , rate(rate)
    , law(form)
  {}

  template <int dim>
  CellResidual
  ResidualWorker<dim>::compute(const DoFCell<dim> &new_cell)
  {
    cell     = new_cell;
    has_rule = false;
    on_cell.reinit(cell, solution);
    project_fluxes();

    double modulus = 0;
    for (unsigned int c = 0; c < on_cell.n_components(); ++c)
      modulus += law.modulus(c) / on_cell.n_components();
    const double length = on_cell.space().diameter() / on_cell.space().degree;
    CellResidual result;
    result.square      = modulus * stabilization_energy();
    result.face_factor = length / modulus;
    for (unsigned int c = 0; c < on_cell.n_components(); ++c)
      result.square += length * result.face_factor * residual_square(c);
    for (const unsigned int f : cell->face_indices())
      add_face_fluxes(f, result);
    return result;
  }

  template <int dim>
  void
  ResidualWorker<dim>::use_rule()
  {
    if (!std::exchange(has_rule, true))
      on_cell.space().use_rule(form.n_points(on_cell.space().degree));
  }

  // With constant coefficients, the law applies to the polynomials' coefficients as it does to
  // their values.
  template <int dim>
  void
  ResidualWorker<dim>::project_fluxes()
  {
    LocalSpace<dim>   &space        = on_cell.space();
    const unsigned int n_components = on_cell.n_components(), n_lower = space.n_lower;
    const bool         is_constant = law.reinit_constant(cell);
    if (!is_constant)
      {
        use_rule();
        law.reinit(cell, space.absolute_points);
        if (form.is_scalar)
          space.set_coefficient(law.diffusions[0].mean_tensor);
      }
    const auto expand = [&](const double *coefficients, std::vector<double> &result) {
      if (is_constant)
        result.assign(coefficients, coefficients + n_lower);
      else
        space.sum_at_rule(coefficients, n_lower, result);
    };
    data.resize(space.derivatives.m());
    for (unsigned int c = 0; c < n_components; ++c)
      {
        // A pressure goes with the divergence of the L2 projection.
        if (form.is_scalar)
          space.derivatives.vmult(data.data(),
                                  on_cell.function.project(space.elliptic_projector, c).data());
        else
          data = on_cell.function.project(space.gradient_projector, c);
        for (std::size_t d = 0; d < dim; ++d)
          expand(data.data() + d * n_lower, flux[c][d]);
      }
    expand(on_cell.pressure.data(), values);

    for (unsigned int q = 0; q < values.size(); ++q)
      {
        Matrix<dim> gradient;
        for (unsigned int k = 0; k < n_components * dim; ++k)
          gradient[k / dim][k % dim] = flux[k / dim][k % dim][q];
        const Matrix<dim> here = law.flux(q, gradient, values[q]) *
                                 (is_constant ? 1 : space.rule.weights[q] / space.measure);
        for (unsigned int k = 0; k < n_components * dim; ++k)
          flux[k / dim][k % dim][q] = here[k / dim][k % dim];
      }
    for (unsigned int k = 0; k < n_components * dim && !is_constant; ++k)
      {
        data = flux[k / dim][k % dim];
        space.sum_against_basis(data, flux[k / dim][k % dim]);
      }
  }

  // What is a polynomial needs no quadrature, since the basis is orthonormal.
  template <int dim>
  double
  ResidualWorker<dim>::residual_square(const unsigned int c)
  {
    LocalSpace<dim>        &space = on_cell.space();
    const ScalarTerms<dim> &terms = form.components[c];
    const MeshCell<dim>     own   = cell;
    std::vector<double>     polynomial(space.n_basis), at_points;
    for (unsigned int b = 0; b < space.n_lower; ++b)
      for (unsigned int d = 0; d < dim; ++d)
        polynomial[b] += dot_product(
          space.derivatives.row(d * space.n_lower + b), flux[c][d].data(), flux[c][d].size());

    const auto subtract =
      [&](const CoefficientSum<dim> &factor, const double *coefficients, const unsigned int n) {
        if (const std::optional<double> constant = factor.constant(&own))
          return add_multiple(polynomial.data(), -*constant, coefficients, n);
        use_rule();
        factor.value_list(cell, space.absolute_points, data, cache);
        space.sum_at_rule(coefficients, n, values);
        at_points.resize(values.size());
        for (unsigned int q = 0; q < values.size(); ++q)
          at_points[q] -= data[q] * values[q];
      };
    const double minus_one = -1;
    subtract(terms.load, &minus_one, 1);
    CellFunction<dim> &function = on_cell.function;
    if (!terms.reaction.empty())
      subtract(terms.reaction, function.project(space.value_projector(), c).data(), space.n_basis);
    for (std::size_t d = 0; d < dim && terms.has_advection(); ++d)
      subtract(terms.advection[d],
               function.project(space.gradient_projector, c).data() + d * space.n_lower,
               space.n_lower);
    if (!terms.mass.empty())
      {
        function.read_dofs(cell, rate != nullptr ? *rate : solution, 0);
        subtract(terms.mass, function.project(space.value_projector(), c).data(), space.n_basis);
        function.read_dofs(cell, solution, 0);
      }

    if (at_points.empty())
      return space.measure * dot_product(polynomial.data(), polynomial.data(), polynomial.size());
    space.sum_at_rule(polynomial.data(), polynomial.size(), values);
    double square = 0;
    for (unsigned int q = 0; q < values.size(); ++q)
      square += space.rule.weights[q] * std::pow(values[q] + at_points[q], 2);
    return square;
  }

  template <int dim>
  double
  ResidualWorker<dim>::stabilization_energy()
  {
    LocalSpace<dim> &space = on_cell.space();
    work.set_zero(space.n_dofs, space.n_dofs);
    space.add_stabilization(1, work);
    values.resize(space.n_dofs);
    double energy = 0;
    for (unsigned int c = 0; c < on_cell.n_components(); ++c)
      {
        space.dofs_of_basis.vmult(values.data(),
                                  on_cell.function.project(space.elliptic_projector, c).data());
        add_multiple(values.data(), -1, on_cell.node_values(c).data(), values.size());
        for (unsigned int i = 0; i < space.n_dofs; ++i)
          energy +=
            values[i] * (2 * dot_product(work.row(i), values.data(), i) + work(i, i) * values[i]);
      }
    return std::max(energy, 0.);
  }

  template <int dim>
  void
  ResidualWorker<dim>::add_face_fluxes(const unsigned int f, CellResidual &result)
  {
    LocalSpace<dim> &space = on_cell.space();
    face_rule.reinit_gauss(space.cell, f, space.cell.face_degrees[f] + 1);
    const std::size_t n = on_cell.n_components();
    result.weights.insert(result.weights.end(), face_rule.weights.begin(), face_rule.weights.end());
    result.fluxes.resize(n * result.weights.size());
    double *own = result.fluxes.data() + n * result.face_starts.back();
    result.face_starts.push_back(result.weights.size());

    space.evaluate_basis(face_rule.points, work);
    for (unsigned int c = 0; c < n; ++c)
      for (unsigned int d = 0; d < dim; ++d)
        {
          sum_polynomial(work, flux[c][d].data(), flux[c][d].size(), values);
          for (unsigned int q = 0; q < values.size(); ++q)
            own[n * q + c] += face_rule.normals[q][d] * values[q];
        }
    if (condition_id(cell, f) != numbers::internal_face_boundary_id)
      apply_conditions(f, result.face_factor, own);
  }

  template <int dim>
  void
  ResidualWorker<dim>::apply_conditions(const unsigned int f,
                                        const double       face_factor,
                                        double            *fluxes)
  {
    const types::boundary_id id = condition_id(cell, f);
    const std::size_t        n = on_cell.n_components(), n_points = face_rule.points.size();
    const double             share = cell->at_boundary(f) ? 1 : 0.5;
    for (unsigned int c = 0; c < n; ++c)
      if (const auto found = form.components[c].fluxes.find(id);
          found != form.components[c].fluxes.end())
        {
          const auto add = [&](const CoefficientSum<dim> &coefficient, const auto &factor) {
            coefficient.value_list(cell, face_rule.points, data, cache);
            for (unsigned int q = 0; q < n_points; ++q)
              fluxes[n * q + c] += share * data[q] * factor(q);
          };
          add(found->second.load, [](unsigned int) { return -1; });
          add(found->second.pressure,
              [&](const unsigned int q) { return face_rule.normals[q][c]; });
          if (found->second.reaction.empty())
            continue;
          on_cell.function.evaluate(face_rule.points, c, values);
          add(found->second.reaction, [&](const unsigned int q) { return values[q]; });
          // A stiff spring takes up a residual with less energy than the cell does.
          for (unsigned int q = 0; q < n_points && cell->at_boundary(f); ++q)
            fluxes[n * q + c] /= std::sqrt(std::max(1., data[q] * face_factor));
        }

    for (unsigned int q = 0; q < n_points; ++q)
      {
        double *own = fluxes + n * q;
        for (const WallCondition &wall : form.walls)
          if (wall.id == id)
            {
              const Tensor<1, dim> &normal = face_rule.normals[q];
              const double          along  = dot_product(own, &normal[0], dim);
              for (unsigned int d = 0; d < dim; ++d)
                own[d] = wall.holds_normal ? own[d] - along * normal[d] : along * normal[d];
            }
        for (unsigned int c = 0; c < n; ++c)
          if (form.components[c].dirichlet_ids.count(id) > 0)
            own[c] = 0;
      }
  }

  template class ResidualWorker<2>;
  template class ResidualWorker<3>;
} // namespace dealvem::internal
