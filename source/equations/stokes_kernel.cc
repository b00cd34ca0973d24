#include "base/function_values.h"
#include "dofs/entity_dofs.h"
#include "equations/stokes_kernel.h"
#include "fe/plate_forms.h"
#include "lac/skeleton_fields.h"

namespace dealvem::internal
{
  using namespace dealii;

  template <int dim>
  CellTraits
  StokesKernel<dim>::operator()(const DoFCell<dim> &cell, Dense &matrix, std::vector<double> &rhs)
  {
    const DoFStorage &dofs = DoFAccess::storage(*cell);
    require_stable_pair(dofs, cell->index(), 1);
    space.reinit(DoFAccess::field(*cell, 0));
    has_quadrature       = false;
    const unsigned int n = get_field_ranges(dofs, cell->index(), ranges);
    for (unsigned int c = 0; c < dim; ++c)
      {
        places[c].resize(space.n_dofs);
        for (unsigned int i = 0; i < space.n_dofs; ++i)
          places[c][i] = ranges[0][dofs.fields[0].dofs->layout.dof(i, c)];
      }
    matrix.set_zero(n, n);
    rhs.assign(n, 0.);
    contrast = 1;
    add_viscous_term(on_material(equation->viscosity, cell->material_id()), matrix);
    const CellTraits traits = {contrast, true};
    expand_pressures(cell);
    add_pressure_terms(on_material(equation->compressibility, cell->material_id()), matrix);
    add_load(on_material(equation->rhs, cell->material_id()), rhs);
    add_tractions(cell, rhs);
    return traits;
  }

  template <int dim>
  void
  StokesKernel<dim>::need_quadrature()
  {
    if (!std::exchange(has_quadrature, true))
      space.use_data_rule(n_data_points<dim>(space.degree));
  }

  template <int dim>
  double
  StokesKernel<dim>::integrate_coefficient(const Function<dim> &coefficient,
                                           const char          *name,
                                           const double         least)
  {
    if (const std::optional<double> constant = constant_value(&coefficient, 0); constant >= least)
      {
        gram.set_zero(space.n_lower, space.n_lower);
        for (unsigned int a = 0; a < space.n_lower; ++a)
          gram(a, a) = *constant * space.measure;
        return *constant;
      }
    need_quadrature();
    finite_values(coefficient, name, space.absolute_points, values);
    const auto [smallest, largest] = std::minmax_element(values.begin(), values.end());
    require(*smallest >= least,
            "The ",
            name,
            least > 0 ? " must be positive" : " must not be negative",
            ", but is ",
            *smallest,
            " at ",
            space.absolute_points[smallest - values.begin()],
            '.');
    contrast = *largest / std::max(*smallest, std::numeric_limits<double>::min());
    weighted_gram(space, values, space.n_lower, gram, work);
    return gram(0, 0) / space.measure;
  }

  // With K_de = (μ ∂_d φ_i, ∂_e φ_j), block (c, e) is Σ_d K_dd if c = e, and for the symmetric
  // gradient K_ec more.
  template <int dim>
  void
  StokesKernel<dim>::add_viscous_term(const Function<dim> *viscosity, Dense &matrix)
  {
    static const Functions::ConstantFunction<dim> one(1.);
    const double                                  mean = integrate_coefficient(
      viscosity != nullptr ? *viscosity : one, "viscosity", std::numeric_limits<double>::min());
    const bool         is_symmetrized = equation->stress == ViscousStress::symmetric_gradient;
    const Dense       &gradient       = space.gradient_projector;
    const unsigned int n = space.n_dofs, m = space.n_lower;
    flux.resize(dim * m, n);
    for (unsigned int d = 0; d < dim; ++d)
      kernels().multiply(
        Product::assign, m, n, m, 1, gram.plain(), gradient.rows(d * m), flux.rows(d * m));
    scalar.set_zero(n, n);
    const bool may_bend = is_symmetrized && space.is_plate();
    if (!may_bend)
      space.add_stabilization(is_symmetrized ? 2 * mean : mean, scalar);
    scalar.add_symmetric_product(1, gradient, flux);
    scalar.mirror_lower_triangle();

    for (unsigned int c = 0; c < dim; ++c)
      for (unsigned int e = is_symmetrized ? 0 : c; e <= c; ++e)
        {
          if (e == c)
            block.copy_from(scalar);
          else
            block.set_zero(n, n);
          if (is_symmetrized)
            kernels().multiply(
              Product::add, n, n, m, 1, gradient.transposed(e * m), flux.rows(c * m), block.rows());
          for (unsigned int i = 0; i < n; ++i)
            for (unsigned int j = 0; j < n; ++j)
              matrix(places[c][i], places[e][j]) = matrix(places[e][j], places[c][i]) = block(i, j);
        }
    if constexpr (dim == 3)
      if (may_bend)
        {
          get_elastic_plate_stabilization(space, 2 * mean, block);
          for (unsigned int i = 0; i < dim * n; ++i)
            for (unsigned int j = 0; j < dim * n; ++j)
              matrix(places[i / n][i % n], places[j / n][j % n]) += block.symmetric(i, j);
        }
  }

  // On a straight cell, the polynomials of a lower degree are the first of those of a higher.
  template <int dim>
  void
  StokesKernel<dim>::expand_pressures(const DoFCell<dim> &cell)
  {
    const unsigned int n = ranges[1].size();
    pressures.set_zero(n, space.n_lower);
    for (unsigned int a = 0; a < n; ++a)
      pressures(a, a) = 1;
    if constexpr (dim == 2)
      if (!space.cell.curves.empty())
        {
          need_quadrature();
          pressure_space.reinit(DoFAccess::field(*cell, 1));
          pressure_space.evaluate_basis(space.absolute_points, work);
          for (unsigned int a = 0; a < n; ++a)
            {
              values = space.rule.weights;
              for (unsigned int q = 0; q < values.size(); ++q)
                values[q] *= work(a, q) / space.measure;
              space.sum_against_basis(values, moments);
              std::copy_n(moments.begin(), space.n_lower, pressures.row(a));
            }
        }
  }

  template <int dim>
  void
  StokesKernel<dim>::add_pressure_terms(const Function<dim> *compressibility, Dense &matrix)
  {
    const unsigned int n = pressures.m(), m = space.n_lower;
    const FieldRange   range = ranges[1];
    block.resize(n, space.n_dofs);
    for (unsigned int c = 0; c < dim; ++c)
      {
        kernels().multiply(Product::assign,
                           n,
                           space.n_dofs,
                           m,
                           -space.measure,
                           pressures.plain(),
                           space.gradient_projector.rows(c * m),
                           block.rows());
        for (unsigned int a = 0; a < n; ++a)
          for (unsigned int i = 0; i < space.n_dofs; ++i)
            matrix(range[a], places[c][i]) = matrix(places[c][i], range[a]) = block(a, i);
      }
    if (compressibility == nullptr)
      return;
    integrate_coefficient(*compressibility, "compressibility", 0);
    block.set_product(n, m, pressures.plain(), gram);
    for (unsigned int a = 0; a < n; ++a)
      for (unsigned int b = 0; b < n; ++b)
        matrix(range[a], range[b]) = -dot_product(block.row(a), pressures.row(b), m);
  }

  template <int dim>
  void
  StokesKernel<dim>::evaluate(const Function<dim> &function,
                              const char          *what,
                              const Points<dim>   &points)
  {
    vectors.resize(points.size());
    for (Vector<double> &vector : vectors)
      vector.reinit(function.n_components);
    function.vector_value_list(points, vectors);
    for (unsigned int q = 0; q < points.size(); ++q)
      for (unsigned int c = 0; c < dim; ++c)
        require(
          std::isfinite(vectors[q][c]), "The ", what, " is NaN or infinite at ", points[q], '.');
  }

  template <int dim>
  void
  StokesKernel<dim>::add_load(const Function<dim> *force, std::vector<double> &rhs)
  {
    if (force == nullptr)
      return;
    bool is_constant = true;
    for (unsigned int c = 0; c < dim; ++c)
      is_constant = is_constant && constant_value(force, 0, c);
    if (!is_constant)
      {
        need_quadrature();
        evaluate(*force, "right-hand side", space.absolute_points);
      }
    for (unsigned int c = 0; c < dim; ++c)
      {
        load.assign(space.n_dofs, 0.);
        if (is_constant)
          add_multiple(load.data(),
                       force->value(Point<dim>(), c) * space.measure,
                       space.value_projector().row(0),
                       space.n_dofs);
        else
          {
            values = space.rule.weights;
            for (unsigned int q = 0; q < values.size(); ++q)
              values[q] *= vectors[q][c];
            space.add_load(values, load.data());
          }
        for (unsigned int i = 0; i < space.n_dofs; ++i)
          rhs[places[c][i]] += load[i];
      }
  }

  template <int dim>
  void
  StokesKernel<dim>::add_tractions(const DoFCell<dim> &cell, std::vector<double> &rhs)
  {
    for (unsigned int f = 0; f < cell->n_faces() && !equation->traction.empty(); ++f)
      if (const auto found = equation->traction.find(condition_id(cell, f));
          found != equation->traction.end())
        {
          // Each cell of an inner face takes half.
          const double share = cell->at_boundary(f) ? 1 : 0.5;
          face_rule.reinit_gauss(space.cell,
                                 f,
                                 n_data_points<dim>(space.cell.face_degrees[f]) +
                                   space.anisotropy.n_extra_points());
          const Dense &traces = face_rule.traces();
          evaluate(on_material(*found->second, cell->material_id()), "traction", face_rule.points);
          for (unsigned int q = 0; q < vectors.size(); ++q)
            for (unsigned int k = 0; k < face_rule.nodes.size(); ++k)
              for (unsigned int c = 0; c < dim; ++c)
                rhs[places[c][face_rule.nodes[k]]] +=
                  share * face_rule.weights[q] * traces(q, k) * vectors[q][c];
        }
  }

  template class StokesKernel<2>;
  template class StokesKernel<3>;
} // namespace dealvem::internal
