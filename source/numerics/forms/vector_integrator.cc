#include "numerics/forms/diffusion_values.h"
#include "numerics/forms/vector_integrator.h"

namespace dealvem::internal
{
  template <int dim>
  double
  VectorIntegrator<dim>::compute_gram(FieldOnCell<dim>          &field,
                                      const CoefficientSum<dim> &coefficient)
  {
    if (const std::optional<double> constant = field.constant(coefficient))
      {
        values.assign(1, *constant);
        return field.compute_gram(*constant, field.space().n_lower);
      }
    field.evaluate(coefficient, values);
    return field.compute_gram(values, field.space().n_lower);
  }

  // With K_de = (μ ∂_d φ_i, ∂_e φ_j) and L_de likewise for λ, block (c, e) is K_ec + L_ce, and
  // Σ_d K_dd more if c = e.
  template <int dim>
  double
  VectorIntegrator<dim>::add_elasticity(FieldOnCell<dim>                            &field,
                                        const typename CheckedForm<dim>::Elasticity &term,
                                        const Places                                *places,
                                        Dense                                       &matrix)
  {
    const bool   has_bulk = field.constant(term.lambda) != 0.;
    const double lambda   = has_bulk ? compute_gram(field, term.lambda) : 0;
    if (has_bulk)
      field.get_flux(bulk_flux);
    const double mean = compute_gram(field, term.mu);
    // The deviator alone, with λ = -2μ / dim, may go with a pressure.
    if (lambda < -2.000001 * mean / dim)
      fail("The ",
           term.lambda.name(),
           " is ",
           lambda,
           " on the cell at ",
           field.cell->center(),
           ", which makes the bulk modulus negative.");
    field.get_flux(shear_flux);

    LocalSpace<dim>   &space    = field.space();
    const Dense       &gradient = space.gradient_projector;
    const unsigned int n = space.n_dofs, m = space.n_lower;
    const bool is_coupled = space.element().get_elastic_stabilization(space, 2 * mean, coupled);
    scalar.set_zero(n, n);
    if (!is_coupled)
      space.add_stabilization(2 * mean, scalar);
    scalar.add_symmetric_product(1, gradient, shear_flux);
    scalar.mirror_lower_triangle();

    const auto add_to_block = [&](const unsigned int d, const Dense &flux, const unsigned int e) {
      kernels().multiply(
        Product::add, n, n, m, 1, gradient.transposed(d * m), flux.rows(e * m), block.rows());
    };
    for (unsigned int c = 0; c < dim; ++c)
      for (unsigned int e = 0; e <= c; ++e)
        {
          if (e == c)
            block.copy_from(scalar);
          else
            block.set_zero(n, n);
          add_to_block(e, shear_flux, c);
          if (has_bulk)
            add_to_block(c, bulk_flux, e);
          for (unsigned int i = 0; i < n; ++i)
            for (unsigned int j = 0; j < (e == c ? i + 1 : n); ++j)
              matrix(places[e][j], places[c][i]) = matrix(places[c][i], places[e][j]) +=
                block(i, j);
        }
    for (unsigned int i = 0; i < dim * n && is_coupled; ++i)
      for (unsigned int j = 0; j < dim * n; ++j)
        matrix(places[i / n][i % n], places[j / n][j % n]) += coupled.symmetric(i, j);
    return contrast_of(values);
  }

  // On a straight cell, the polynomials of a lower degree are the first of those of a higher.
  template <int dim>
  void
  VectorIntegrator<dim>::expand_pressures(FieldOnCell<dim>  &velocity,
                                          FieldOnCell<dim>  &pressure,
                                          const unsigned int n)
  {
    LocalSpace<dim> &space = velocity.space();
    pressures.set_zero(n, space.n_lower);
    for (unsigned int a = 0; a < n; ++a)
      pressures(a, a) = 1;
    if (space.cell.is_curved())
      {
        pressure.space().evaluate_basis(velocity.points(), block);
        for (unsigned int a = 0; a < n; ++a)
          {
            values = space.rule.weights;
            for (unsigned int q = 0; q < values.size(); ++q)
              values[q] *= block(a, q) / space.measure;
            space.sum_against_basis(values, moments);
            std::copy_n(moments.begin(), space.n_lower, pressures.row(a));
          }
      }
  }

  template <int dim>
  void
  VectorIntegrator<dim>::add_pressure(FieldOnCell<dim>                          &velocity,
                                      FieldOnCell<dim>                          &pressure,
                                      const typename CheckedForm<dim>::Pressure &term,
                                      const std::vector<Places>                 &places,
                                      Dense                                     &matrix)
  {
    const LocalSpace<dim> &space = velocity.space();
    const Places          &own   = places[term.pressure];
    const unsigned int     n = own.size(), m = space.n_lower;
    require(n <= m, "The degree of a pressure must be lower than that of its velocity.");
    expand_pressures(velocity, pressure, n);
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
        const Places &nodes = places[term.velocity + c];
        for (unsigned int a = 0; a < n; ++a)
          for (unsigned int i = 0; i < space.n_dofs; ++i)
            matrix(own[a], nodes[i]) = matrix(nodes[i], own[a]) += block(a, i);
      }
    if (velocity.constant(term.kappa) == 0.)
      return;
    compute_gram(velocity, term.kappa);
    block.set_product(n, m, pressures.plain(), velocity.gram);
    for (unsigned int a = 0; a < n; ++a)
      for (unsigned int b = 0; b < n; ++b)
        matrix(own[a], own[b]) -= dot_product(block.row(a), pressures.row(b), m);
  }

  template class VectorIntegrator<2>;
  template class VectorIntegrator<3>;
} // namespace dealvem::internal
