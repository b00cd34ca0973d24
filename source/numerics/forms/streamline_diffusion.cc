// The members of ScalarIntegrator for b · ∇u and its streamline diffusion.

#include "base/instantiation.h"
#include "numerics/forms/scalar_integrator.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// The largest ‖div w‖² / ‖w‖² over the fields w of degree p - 1, by the power method.
    double
    inverse_estimate(const BasisTables &tables)
    {
      const unsigned int  n = tables.n_lower;
      std::vector<double> x(n, 1.), y(n);
      double              largest = 0;
      for (unsigned int step = 0; step < 8 && n > 1; ++step)
        {
          std::fill(y.begin(), y.end(), 0.);
          for (unsigned int first = 0; first < tables.derivatives.m(); first += n)
            for (unsigned int a = 0; a < n; ++a)
              {
                double product = 0;
                for (unsigned int b = 0; b < n; ++b)
                  product += tables.derivatives(first + b, a) * x[b];
                for (unsigned int b = 0; b < n; ++b)
                  y[b] += product * tables.derivatives(first + b, a);
              }
          const double norm = std::sqrt(dot_product(y.data(), y.data(), n));
          largest           = norm / std::sqrt(dot_product(x.data(), x.data(), n));
          std::transform(
            y.begin(), y.end(), x.begin(), [norm](const double entry) { return entry / norm; });
        }
      return largest;
    }
  } // namespace

  // τ = h / (2p |b|) (1 - 1 / Pe) where Pe = |b| h / (2p k) is above 1, with the cell's length h
  // along the flow. Beyond 1 / (k λ), the second derivatives would outweigh the diffusion.
  template <int dim>
  StreamlineWeights
  ScalarIntegrator<dim>::streamline_weights()
  {
    const Tensor<1, dim> fastest =
      *std::max_element(velocities.begin(), velocities.end(), [](const auto &a, const auto &b) {
        return a.norm_square() < b.norm_square();
      });
    const double         speed     = fastest.norm();
    const Tensor<1, dim> direction = fastest / speed;
    double               low = 0, high = 0, k = 0;
    for (const Point<dim> &vertex : space().cell.vertices)
      {
        low  = std::min(low, (vertex - space().origin()) * direction);
        high = std::max(high, (vertex - space().origin()) * direction);
      }
    for (unsigned int q = 0; q < velocities.size(); ++q)
      k = std::max(k, direction * diffusion.at(q) * direction);
    const double length = (high - low) / (2 * space().degree), peclet = speed * length / k;
    if (peclet <= 1)
      return {0, 0};
    const double tau   = length / speed * (1 - 1 / peclet),
                 bound = 1 / (diffusion.mean * inverse_estimate(space()));
    return {std::min(tau, bound),
            std::min(tau, space().is_shape_aware() ? bound * space().anisotropy.ratio() : bound)};
  }

  template <int dim>
  void
  ScalarIntegrator<dim>::add_divergence(const double factor, Dense &table)
  {
    const unsigned int n          = space().n_lower;
    Dense             &divergence = work;
    if (!diffusion.is_constant)
      compute_flux();
    divergence.set_zero(n, space().n_dofs);
    for (unsigned int d = 0; d < dim; ++d)
      kernels().multiply(Product::add,
                         n,
                         space().n_dofs,
                         n,
                         diffusion.is_constant ? diffusion.mean : 1 / space().measure,
                         space().derivatives.plain(d * n),
                         (diffusion.is_constant ? space().gradient_projector : flux).rows(d * n),
                         divergence.rows());
    kernels().multiply(Product::add,
                       table.m(),
                       space().n_dofs,
                       n,
                       factor,
                       space().basis_at_rule().transposed(),
                       divergence.rows(),
                       table.rows());
  }

  // (b · Π⁰∇u, Π⁰v) + τ (b · Π⁰∇u - div(k Π⁰∇u) + c Π⁰u - f, b · Π⁰∇v) + τ |b|² S(u, v).
  template <int dim>
  bool
  ScalarIntegrator<dim>::add_advection(Dense &matrix, std::vector<double> &rhs)
  {
    const Points<dim> &points = field->points();
    const unsigned int n = space().n_dofs, n_points = points.size();
    evaluate_advection(*terms, field->mesh_cell, points, velocities, field->cache);
    Matrix<dim> mean_square;
    for (unsigned int q = 0; q < n_points; ++q)
      mean_square +=
        space().rule.weights[q] / space().measure * outer_product(velocities[q], velocities[q]);
    if (trace(mean_square) == 0)
      return false;
    diffusion.evaluate(terms->diffusion, field->mesh_cell, points);
    const auto [tau, tau_along] =
      terms->upwinding == Upwinding::none ? StreamlineWeights{0, 0} : streamline_weights();
    if (tau_along > 0)
      space().add_streamline_stabilization(tau_along * mean_square, matrix);
    matrix.mirror_lower_triangle();

    const Dense               &basis   = space().basis_at_rule();
    const unsigned int         n_lower = space().n_lower;
    const std::vector<double> &weights = space().rule.weights;
    weighted.resize(n_points, dim * n_lower);
    for (unsigned int q = 0; q < n_points; ++q)
      for (unsigned int d = 0; d < dim; ++d)
        for (unsigned int b = 0; b < n_lower; ++b)
          weighted(q, d * n_lower + b) = velocities[q][d] * basis(b, q);
    transport.set_product(n_points, weighted.n(), weighted.plain(), space().gradient_projector);
    space().element().get_load_values(space(), shapes);
    const auto add_product = [&](const double factor, const Dense &tests, const Dense &trials) {
      weighted.set_zero(n_points, n);
      for (unsigned int q = 0; q < n_points; ++q)
        add_multiple(weighted.row(q), weights[q], trials.row(q), n);
      kernels().multiply(
        Product::add, n, n, n_points, factor, tests.transposed(), weighted.rows(), matrix.rows());
    };
    add_product(1, shapes, transport);
    if (tau == 0)
      return true;

    residual.copy_from(transport);
    add_divergence(-1, residual);
    for (const CoefficientSum<dim> *reaction : {&terms->reaction, &terms->mass})
      if (!reaction->empty())
        {
          field->evaluate(*reaction, values);
          for (unsigned int q = 0; q < n_points; ++q)
            add_multiple(residual.row(q), values[q], shapes.row(q), n);
        }
    add_product(tau, transport, residual);
    field->evaluate(terms->load, values);
    for (unsigned int q = 0; q < n_points; ++q)
      add_multiple(
        rhs.data(), tau * weights[q] * (values[q] + terms->load_shift), transport.row(q), n);
    return true;
  }

  DEALVEM_INSTANTIATE_MEMBER(ScalarIntegrator, add_advection);
} // namespace dealvem::internal
