#include "flow_problems.h"

template <int dim>
ExactFlow<dim>::ExactFlow()
  : Function<dim>(dim + 1)
  , mu(1,
       [this](const Point<dim> &x, unsigned int) {
         return viscosity * std::exp(growth * x[0] / length);
       })
  , kappa(1, [this](const Point<dim> &, unsigned int) { return compressibility; })
  , force(dim,
          [this](const Point<dim> &x, const unsigned int c) {
            double divergence = growth / length * strain(x, c, 0);
            for (unsigned int term = 0; term < 3; ++term)
              {
                const Tensor<1, dim> a = amplitude(term), k = wave(term);
                divergence +=
                  (a[c] * (k * k) + (stress == ViscousStress::gradient ? 0 : k[c] * (a * k))) *
                  profile(term, x, 2);
              }
            return gradient(x, dim)[c] - mu.value(x, 0) * divergence;
          })
  , traction(dim, [this](const Point<dim> &x, const unsigned int c) {
    return mu.value(x, 0) * strain(x, c, 0) - (c == 0 ? value(x, dim) : 0);
  })
{}

template <int dim>
double
ExactFlow<dim>::value(const Point<dim> &x, const unsigned int c) const
{
  double sum = 0;
  for (unsigned int term = 0; term < 3 && c < dim; ++term)
    sum += amplitude(term)[c] * profile(term, x, 0);
  return c < dim ? sum : viscosity / length * profile(2, x, 1);
}

template <int dim>
Tensor<1, dim>
ExactFlow<dim>::gradient(const Point<dim> &x, const unsigned int c) const
{
  Tensor<1, dim> sum;
  for (unsigned int term = 0; term < 3 && c < dim; ++term)
    sum += amplitude(term)[c] * profile(term, x, 1) * wave(term);
  return c < dim ? sum : viscosity / length * profile(2, x, 2) * wave(2);
}

template <int dim>
double
ExactFlow<dim>::strain(const Point<dim> &x, const unsigned int c, const unsigned int d) const
{
  return gradient(x, c)[d] + (stress == ViscousStress::gradient ? 0 : gradient(x, d)[c]);
}

template <int dim>
StokesEquation<dim>
ExactFlow<dim>::equation() const
{
  StokesEquation<dim> result;
  result.rhs             = &force;
  result.viscosity       = &mu;
  result.compressibility = compressibility > 0 ? &kappa : nullptr;
  result.dirichlet[0]    = this;
  result.stress          = stress;
  return result;
}

template <int dim>
Tensor<1, dim>
ExactFlow<dim>::wave(const unsigned int term) const
{
  constexpr std::array<std::array<double, 3>, 3> waves = {
    {{0.8, 0.5, -0.4}, {-0.3, 0.9, 0.6}, {0.7, -0.6, 0.5}}};
  Tensor<1, dim> k;
  for (unsigned int d = 0; d < dim; ++d)
    k[d] = waves[term][d] / length;
  return k;
}

template <int dim>
Tensor<1, dim>
ExactFlow<dim>::amplitude(const unsigned int term) const
{
  const Tensor<1, dim> k = wave(term);
  if (term == 2)
    return -compressibility * viscosity / (length * (k * k)) * k;
  const unsigned int other = term == 0 ? 1 : dim - 1;
  Tensor<1, dim>     a;
  a[0]     = -k[other] * length;
  a[other] = k[0] * length;
  return a;
}

template <int dim>
double
ExactFlow<dim>::profile(const unsigned int term, const Point<dim> &x, const int order) const
{
  const double t = wave(term) * x + 0.3;
  if (degree == 0)
    return std::pow(3, order) * std::sin(3 * t + order * numbers::PI / 2);
  double factor = 1;
  for (int k = 0; k < order; ++k)
    factor *= degree - k;
  return factor * std::pow(t, std::max(degree - order, 0));
}

template <int dim>
void
OseenWorker<dim>::operator()(const typename PolygonalDoFHandler<dim>::active_cell_iterator &cell,
                             FullMatrix<double>                                            &matrix,
                             Vector<double>                                                &rhs)
{
  values.reinit(cell);
  const auto                      u = values[FEValuesExtractors::Vector(0)];
  const auto                      p = values[FEValuesExtractors::Scalar(dim)];
  std::vector<Tensor<2, dim>>     stress(values.dofs_per_cell);
  std::vector<Tensor<1, dim + 1>> rest(values.dofs_per_cell);
  const std::vector<double>      &weights = values.get_JxW_values();
  const double                    measure = std::accumulate(weights.begin(), weights.end(), 0.);
  double                          mean    = 0;
  for (const unsigned int q : values.quadrature_point_indices())
    {
      const Point<dim> &x  = values.quadrature_point(q);
      const double      mu = exact->mu.value(x, 0);
      mean += mu * values.JxW(q) / measure;
      Tensor<1, dim + 1> force;
      for (unsigned int c = 0; c < dim; ++c)
        force[c] =
          exact->force.value(x, c) + alpha * exact->value(x, c) + wind * exact->gradient(x, c);
      for (const unsigned int j : values.dof_indices())
        {
          stress[j] =
            2 * mu * u.symmetric_gradient(j, q) - p.value(j, q) * unit_symmetric_tensor<dim>();
          for (unsigned int c = 0; c < dim; ++c)
            rest[j][c] = alpha * u.value(j, q)[c] + u.gradient(j, q)[c] * wind;
          rest[j][dim] = row_factor * (u.divergence(j, q) + exact->compressibility * p.value(j, q));
        }
      for (const unsigned int i : values.dof_indices())
        {
          const unsigned int   c        = values.system_to_component_index(i).first;
          const double         v        = values.shape_value(i, q) * values.JxW(q);
          const Tensor<1, dim> gradient = values.shape_grad(i, q) * values.JxW(q);
          for (const unsigned int j : values.dof_indices())
            matrix(i, j) += rest[j][c] * v + (c < dim ? stress[j][c] * gradient : 0);
          rhs[i] += force[c] * v;
        }
    }
  matrix.add(1., values.stabilization(2 * mean));
  if (alpha > 0)
    matrix.add(1., values.mass_stabilization(alpha));
}

template <int dim>
FlowErrors
flow_errors(const PolygonalDoFHandler<dim> &dofs,
            const Solution                 &solution,
            const ExactFlow<dim>           &exact,
            const PressureLevel             level)
{
  const FEValuesExtractors::Vector u(0);
  const FEValuesExtractors::Scalar p(dim);
  Solution                         shifted = solution, zero = solution;
  zero = 0.;
  if (level == PressureLevel::floating)
    VEMVectorTools::add_constant(
      dofs, shifted, VEMVectorTools::compute_mean_value(dofs, interpolant(dofs, exact), dim), dim);
  const auto norm =
    [&](const Solution &vector, const VectorTools::NormType type, const ComponentMask &mask) {
      return VEMVectorTools::compute_error(dofs, vector, exact, type, mask);
    };
  const ComponentMask velocity = dofs.get_fe().component_mask(u),
                      pressure = dofs.get_fe().component_mask(p);

  VEMValues<dim>      values(dofs.get_fe(), update_values | update_gradients);
  std::vector<double> divergences, pressures;
  double              square = 0;
  for (const auto &cell : dofs.active_cell_iterators())
    if (cell->is_locally_owned())
      {
        values.reinit(cell);
        values[u].get_function_divergences(solution, divergences);
        values[p].get_function_values(solution, pressures);
        for (const unsigned int q : values.quadrature_point_indices())
          square +=
            std::pow(divergences[q] + exact.compressibility * pressures[q], 2) * values.JxW(q);
      }
  const double size = norm(zero, VectorTools::H1_seminorm, velocity);
  return {norm(shifted, VectorTools::H1_seminorm, velocity) / size,
          norm(shifted, VectorTools::L2_norm, pressure) /
            norm(zero, VectorTools::L2_norm, pressure),
          std::sqrt(Utilities::MPI::sum(square, dofs.get_communicator())) / size};
}

template struct ExactFlow<2>;
template struct OseenWorker<2>;
template FlowErrors
flow_errors(const PolygonalDoFHandler<2> &, const Solution &, const ExactFlow<2> &, PressureLevel);
template struct ExactFlow<3>;
template struct OseenWorker<3>;
template FlowErrors
flow_errors(const PolygonalDoFHandler<3> &, const Solution &, const ExactFlow<3> &, PressureLevel);
