#ifndef dealvem_tests_flow_problems_h
#define dealvem_tests_flow_problems_h

#include <deal.II/lac/solver_gmres.h>

#include <dealvem/fe/vem_system.h>
#include <dealvem/multigrid/precondition_saddle_point.h>

#include "both_dimensions.h"

template <int dim>
VEMSystem<dim>
stokes_pair(const unsigned int degree)
{
  return {FE_VEM<dim>(degree), dim, FE_PolygonalDGP<dim>(degree - 1), 1};
}

/// A function of all components from a callable that gives one.
template <int dim>
struct ComponentFunction : Function<dim>
{
  ComponentFunction(const unsigned int                                      n,
                    std::function<double(const Point<dim> &, unsigned int)> formula)
    : Function<dim>(n)
    , formula(std::move(formula))
  {}

  double
  value(const Point<dim> &x, const unsigned int c) const override
  {
    return formula(x, c);
  }

  std::function<double(const Point<dim> &, unsigned int)> formula;
};

/// A solution of the StokesEquation: u = Σ a g(k · x + 0.3), of which all terms but the last have
/// no divergence, and p = g' of the last. Set the members before the first use.
template <int dim>
struct ExactFlow : Function<dim>
{
  ExactFlow()
    : Function<dim>(dim + 1)
  {}

  /// g(t) is t to this power, or sin 3t for 0.
  int degree = 0;
  /// The unit of length, and μ = viscosity exp(growth x / length).
  double        length = 1, viscosity = 1, growth = 0, compressibility = 0;
  ViscousStress stress = ViscousStress::symmetric_gradient;

  double
  value(const Point<dim> &x, const unsigned int c) const override
  {
    double sum = 0;
    for (unsigned int term = 0; term < 3 && c < dim; ++term)
      sum += amplitude(term)[c] * profile(term, x, 0);
    return c < dim ? sum : viscosity / length * profile(2, x, 1);
  }

  Tensor<1, dim>
  gradient(const Point<dim> &x, const unsigned int c) const override
  {
    Tensor<1, dim> sum;
    for (unsigned int term = 0; term < 3 && c < dim; ++term)
      sum += amplitude(term)[c] * profile(term, x, 1) * wave(term);
    return c < dim ? sum : viscosity / length * profile(2, x, 2) * wave(2);
  }

  /// Column @p d of s(u) over μ.
  double
  strain(const Point<dim> &x, const unsigned int c, const unsigned int d) const
  {
    return gradient(x, c)[d] + (stress == ViscousStress::gradient ? 0 : gradient(x, d)[c]);
  }

  /// With the velocity given on the boundary id 0.
  StokesEquation<dim>
  equation() const
  {
    StokesEquation<dim> result;
    result.rhs             = &force;
    result.viscosity       = &mu;
    result.compressibility = compressibility > 0 ? &kappa : nullptr;
    result.dirichlet[0]    = this;
    result.stress          = stress;
    return result;
  }

  ComponentFunction<dim> mu{1,
                            [this](const Point<dim> &x, unsigned int) {
                              return viscosity * std::exp(growth * x[0] / length);
                            }},
    kappa{1, [this](const Point<dim> &, unsigned int) { return compressibility; }},
    force{dim,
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
          }},
    /// On a side whose normal is the x-axis.
    traction{dim, [this](const Point<dim> &x, const unsigned int c) {
               return mu.value(x, 0) * strain(x, c, 0) - (c == 0 ? value(x, dim) : 0);
             }};

private:
  Tensor<1, dim>
  wave(const unsigned int term) const
  {
    constexpr std::array<std::array<double, 3>, 3> waves = {
      {{0.8, 0.5, -0.4}, {-0.3, 0.9, 0.6}, {0.7, -0.6, 0.5}}};
    Tensor<1, dim> k;
    for (unsigned int d = 0; d < dim; ++d)
      k[d] = waves[term][d] / length;
    return k;
  }

  Tensor<1, dim>
  amplitude(const unsigned int term) const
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

  double
  profile(const unsigned int term, const Point<dim> &x, const int order) const
  {
    const double t = wave(term) * x + 0.3;
    if (degree == 0)
      return std::pow(3, order) * std::sin(3 * t + order * numbers::PI / 2);
    double factor = 1;
    for (int k = 0; k < order; ++k)
      factor *= degree - k;
    return factor * std::pow(t, std::max(degree - order, 0));
  }
};

/// GMRES with the preconditioner on the right. Returns the iterations.
template <typename Matrix, typename VectorType, typename Preconditioner>
unsigned int
solve_by_gmres(const Matrix         &matrix,
               VectorType           &x,
               const VectorType     &rhs,
               const Preconditioner &preconditioner,
               const double          tolerance)
{
  ReductionControl control(500, 0, tolerance);
  SolverGMRES<VectorType>(control, typename SolverGMRES<VectorType>::AdditionalData(100, true))
    .solve(matrix, x, rhs, preconditioner);
  return control.last_step();
}

template <int dim>
unsigned int
solve_saddle_point(const CondensedSystem<dim> &system,
                   const VectorView           &solution,
                   const double                tolerance = 1e-13,
                   const SaddlePointOptions   &options   = {})
{
  PreconditionSaddlePoint<dim> preconditioner;
  preconditioner.initialize(system, options);
  Solution x;
  system.initialize_vector(x);
  const unsigned int count = solve_by_gmres(system, x, system.get_rhs(), preconditioner, tolerance);
  system.recover_solution(x, solution);
  return count;
}

/// The @p solution gets ghost entries.
template <int dim>
unsigned int
solve_flow(const PolygonalDoFHandler<dim> &dofs,
           const StokesEquation<dim>      &equation,
           Solution                       &solution,
           const double                    tolerance = 1e-13,
           const SaddlePointOptions       &options   = {})
{
  AffineConstraints<double> constraints;
  VEMMatrixTools::make_constraints(dofs, equation, constraints);
  CondensedSystem<dim> system;
  system.reinit(dofs, constraints);
  VEMMatrixTools::assemble(equation, system);
  solution.reinit(dofs.locally_owned_dofs(), dofs.locally_relevant_dofs(), dofs.get_communicator());
  const unsigned int count = solve_saddle_point(system, solution, tolerance, options);
  solution.update_ghost_values();
  return count;
}

/// α u + w · ∇u - div(2μ ε(u)) + ∇p = f through VEMValues, with a constant w.
template <int dim>
struct OseenWorker
{
  OseenWorker(const FE_VEM<dim> &fe, const ExactFlow<dim> &exact)
    : values(fe, update_values | update_gradients)
    , exact(&exact)
  {}

  void
  operator()(const typename PolygonalDoFHandler<dim>::active_cell_iterator &cell,
             FullMatrix<double>                                            &matrix,
             Vector<double>                                                &rhs)
  {
    values.reinit(cell);
    const auto                      u = values[FEValuesExtractors::Vector(0)];
    const auto                      p = values[FEValuesExtractors::Scalar(dim)];
    std::vector<Tensor<2, dim>>     stress(values.dofs_per_cell);
    std::vector<Tensor<1, dim + 1>> rest(values.dofs_per_cell);
    double                          mean = 0;
    for (const unsigned int q : values.quadrature_point_indices())
      {
        const Point<dim> &x  = values.quadrature_point(q);
        const double      mu = exact->mu.value(x, 0);
        mean += mu * values.JxW(q) / cell->measure();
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
            rest[j][dim] =
              row_factor * (u.divergence(j, q) + exact->compressibility * p.value(j, q));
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

  VEMValues<dim>        values;
  const ExactFlow<dim> *exact;
  double                alpha = 0;
  Tensor<1, dim>        wind;
  /// Of the equation div u + κ p = 0. Only -1 gives a symmetric matrix.
  double row_factor = -1;
};

enum class PressureLevel
{
  fixed,
  floating
};

/// Relative ones: of the velocity in the H1 seminorm, of the pressure in L2, and the projected div
/// u + κ p in L2.
struct FlowErrors
{
  double velocity, pressure, divergence;
};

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

#endif
