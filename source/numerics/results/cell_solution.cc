#include "base/instantiation.h"
#include "numerics/results/cell_solution.h"

namespace dealvem::internal
{
  using namespace dealii;

  template <int dim>
  void
  require_scalar_or_vector(const FE_VEM<dim> &fe, const CheckedForm<dim> &form, const char *user)
  {
    const bool is_vector = fe.get_field(0).n_components() == dim &&
                           !fe.get_field(0).is_discontinuous() &&
                           fe.n_components() == dim + (form.pressures.empty() ? 0 : 1);
    require(form.is_scalar || is_vector,
            user,
            " needs a scalar element, or a vector with at most the pressure of its form, but has ",
            fe.get_name(),
            '.');
  }

  template <int dim>
  FluxLaw<dim>::FluxLaw(const CheckedForm<dim> &form)
    : diffusions(form.is_scalar ? 1 : dim)
    , form(&form)
    , constant_diffusions(diffusions.size())
  {
    for (const auto &term : form.elasticities)
      {
        lambda_sum += term.lambda;
        mu_sum += term.mu;
      }
  }

  template <int dim>
  bool
  FluxLaw<dim>::reinit_constant(const MeshCell<dim> &cell)
  {
    const auto take = [&](const CoefficientSum<dim> &sum, double &value) {
      const std::optional<double> constant = sum.constant(&cell);
      value                                = constant.value_or(0);
      return constant.has_value();
    };
    lambda.resize(1);
    mu.resize(1);
    is_constant = take(lambda_sum, lambda[0]) && take(mu_sum, mu[0]);
    for (unsigned int c = 0; c < diffusions.size(); ++c)
      is_constant = is_constant && !form->components[c].diffusion.has_tensor() &&
                    take(form->components[c].diffusion.scalar, constant_diffusions[c]);
    return is_constant;
  }

  template <int dim>
  void
  FluxLaw<dim>::reinit(const MeshCell<dim> &cell, const Points<dim> &points)
  {
    is_constant = false;
    lambda_sum.value_list(cell, points, lambda, cache);
    mu_sum.value_list(cell, points, mu, cache);
    for (unsigned int c = 0; c < diffusions.size(); ++c)
      diffusions[c].evaluate(form->components[c].diffusion, cell, points);
  }

  template <int dim>
  Matrix<dim>
  FluxLaw<dim>::flux(const unsigned int q, const Matrix<dim> &gradient, const double pressure) const
  {
    const unsigned int k = is_constant ? 0 : q;
    Matrix<dim>        result;
    if (!form->is_scalar)
      result = mu[k] * (gradient + transpose(gradient)) +
               (lambda[k] * trace(gradient) - pressure) * identity<dim>();
    for (unsigned int c = 0; c < diffusions.size(); ++c)
      result[c] +=
        is_constant ? constant_diffusions[c] * gradient[c] : diffusions[c].at(q) * gradient[c];
    return result;
  }

  template <int dim>
  std::pair<double, double>
  FluxLaw<dim>::across_plane(const unsigned int q,
                             const Matrix<dim> &gradient,
                             const double       pressure) const
  {
    const unsigned int k    = is_constant ? 0 : q;
    const double       bulk = lambda[k] * trace(gradient) - pressure;
    if (!form->elasticities.empty() && form->elasticities[0].plane == PlaneModel::stress)
      return {0, -bulk / (2 * mu[k])};
    return {bulk, 0};
  }

  template <int dim>
  double
  FluxLaw<dim>::modulus(const unsigned int component) const
  {
    return 2 * std::accumulate(mu.begin(), mu.end(), 0.) / static_cast<double>(mu.size()) +
           (is_constant ? constant_diffusions[component] : diffusions[component].mean);
  }

  // On a straight cell, the pressure's polynomials are the first of the vector's.
  template <int dim>
  void
  CellSolution<dim>::reinit(const DoFCell<dim> &cell, const DistributedVector &solution)
  {
    function.reinit(cell, solution);
    pressure.clear();
    if (cell->get_fe().n_fields() > 1)
      {
        pressure_function.read_dofs(cell, solution, 1);
        pressure = pressure_function.dofs;
        if (space().cell.is_curved())
          {
            std::vector<double> values;
            pressure_function.space.reinit(*cell, 1);
            space().use_rule(space().degree + 1);
            pressure_function.evaluate(space().absolute_points, 0, values);
            for (unsigned int q = 0; q < values.size(); ++q)
              values[q] *= space().rule.weights[q] / space().measure;
            space().sum_against_basis(values, pressure);
          }
      }
    pressure.resize(space().n_lower);
  }

  template <int dim>
  std::vector<double>
  CellSolution<dim>::node_values(const unsigned int component) const
  {
    const DoFLayout    &layout = layout_of(*function.space.cell.fe);
    std::vector<double> values(function.space.n_dofs);
    for (unsigned int i = 0; i < values.size(); ++i)
      values[i] = function.dofs[layout.dof(i, component)];
    return values;
  }

  DEALVEM_INSTANTIATE(require_scalar_or_vector);
  template class FluxLaw<2>;
  template class FluxLaw<3>;
  template class CellSolution<2>;
  template class CellSolution<3>;
} // namespace dealvem::internal
