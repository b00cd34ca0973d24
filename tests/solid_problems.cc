#include <dealvem/multigrid/precondition_pmg.h>

#include "base/hash.h"
#include "kernels/dense_matrix.h"
#include "solid_problems.h"

namespace
{
  const Tensor<1, 3> first_direction  = Point<3>(0.6, -0.8, 0.5),
                     second_direction = Point<3>(0, 0.7, -0.4);

  /// The derivative of this @p order of t^n.
  double
  monomial(const double t, const int n, const int order = 0)
  {
    return order == 0 ? std::pow(t, n) : n == 0 ? 0 : n * monomial(t, n - 1, order - 1);
  }
} // namespace

SolidPolynomial::SolidPolynomial(const int degree, const double length, const Point<3> &origin)
  : degree(degree)
  , length(length)
  , origin(origin)
  , rhs([=](const Point<3> &point) {
    const Tensor<1, 3> x = (point - origin) / length;
    return -(first_direction.norm_square() * monomial(0.3 + first_direction * x, degree, 2) +
             second_direction.norm_square() * x[0] *
               monomial(second_direction * x, degree - 1, 2)) /
           (length * length);
  })
{}

double
SolidPolynomial::value(const Point<3> &point, unsigned int) const
{
  const double x = (point[0] - origin[0]) / length, y = (point[1] - origin[1]) / length,
               z = (point[2] - origin[2]) / length;
  return monomial(0.3 + 0.6 * x - 0.8 * y + 0.5 * z, degree) +
         x * monomial(0.7 * y - 0.4 * z, degree - 1);
}

Tensor<1, 3>
SolidPolynomial::gradient(const Point<3> &point, unsigned int) const
{
  const Tensor<1, 3> x = (point - origin) / length;
  return (monomial(0.3 + first_direction * x, degree, 1) * first_direction +
          x[0] * monomial(second_direction * x, degree - 1, 1) * second_direction +
          Point<3>(monomial(second_direction * x, degree - 1), 0, 0)) /
         length;
}

double
SolidWave::value(const Point<3> &point, unsigned int) const
{
  return std::sin(4 * point[0] + 1) * std::cos(3 * point[1]) * std::sin(2 * point[2] + 0.5);
}

Tensor<1, 3>
SolidWave::gradient(const Point<3> &point, unsigned int) const
{
  const double x = 4 * point[0] + 1, y = 3 * point[1], z = 2 * point[2] + 0.5;
  return Point<3>(4 * std::cos(x) * std::cos(y) * std::sin(z),
                  -3 * std::sin(x) * std::sin(y) * std::sin(z),
                  2 * std::sin(x) * std::cos(y) * std::cos(z));
}

DiffusionEquation<3>
poisson(const Solid &mesh, const Function<3> &rhs, const Function<3> &boundary)
{
  DiffusionEquation<3> equation;
  equation.rhs = &rhs;
  for (const types::boundary_id id : mesh.get_boundary_ids())
    equation.dirichlet[id] = &boundary;
  return equation;
}

namespace
{
  DiffusionSolverReport
  solve(const SolidHandler                          &dofs,
        const DiffusionEquation<3>                  &equation,
        const std::optional<DiffusionSolverOptions> &options,
        Solution                                    &solution)
  {
    DiffusionSolverOptions exacting;
    exacting.tolerance = 1e-13;
    solution.reinit(dofs.locally_owned_dofs(), dofs.get_communicator());
    DiffusionSolverReport report =
      solve_diffusion(dofs, equation, solution, options.value_or(exacting));
    check(report.history.status == SolveStatus::converged, "the solver converges");
    return report;
  }
} // namespace

Solved
solve_and_compare(const SolidHandler                          &dofs,
                  const DiffusionEquation<3>                  &equation,
                  const Function<3>                           &exact,
                  const std::optional<DiffusionSolverOptions> &options)
{
  Solution                    solution;
  const DiffusionSolverReport report = solve(dofs, equation, options, solution);
  if (report.is_pure_neumann)
    {
      Solution interpolant(solution);
      VEMVectorTools::interpolate(dofs, exact, interpolant);
      VEMVectorTools::add_constant(
        dofs, solution, VEMVectorTools::compute_mean_value(dofs, interpolant));
    }
  return {VEMVectorTools::compute_error(dofs, solution, exact, VectorTools::L2_norm),
          VEMVectorTools::compute_error(dofs, solution, exact, VectorTools::H1_seminorm),
          report};
}

Solved
solve_and_compare(const Solid                                 &mesh,
                  const FE_VEM<3>                             &fe,
                  const DiffusionEquation<3>                  &equation,
                  const Function<3>                           &exact,
                  const std::optional<DiffusionSolverOptions> &options)
{
  SolidHandler dofs(mesh);
  dofs.distribute_dofs(fe);
  return solve_and_compare(dofs, equation, exact, options);
}

double
patch_test_error(const SolidHandler &dofs,
                 const int           degree,
                 const double        length,
                 const Point<3>     &origin)
{
  const SolidPolynomial u(degree, length, origin);
  Solution              solution;
  solve(dofs, poisson(dofs.get_triangulation(), u.rhs, u), {}, solution);
  return VEMVectorTools::compute_error(dofs, solution, u, VectorTools::L2_norm) /
         VEMVectorTools::compute_error(
           dofs, solution, Functions::ZeroFunction<3>(), VectorTools::L2_norm);
}

void
distribute_random_degrees(SolidHandler &dofs, const unsigned int lowest, const unsigned int highest)
{
  VEMCollection<3> elements;
  for (unsigned int degree = lowest; degree <= highest; ++degree)
    elements.push_back(FE_VEM<3>(degree));
  for (const auto &cell : dofs.active_cell_iterators())
    if (cell->is_locally_owned())
      cell->set_active_fe_index(dealvem::internal::mix_bits(cell->global_active_cell_index()) %
                                elements.size());
  dofs.distribute_dofs(elements);
}

// The tests are not optimised, so the products of the scalar gradients go through the library's
// kernel.
CondensedSystem<3>::CellWorker
elasticity_worker(const FE_VEM<3> &fe, const Function<3> &load)
{
  return [values = VEMValues<3>(fe, update_values | update_gradients),
          &load](const auto &cell, FullMatrix<double> &matrix, Vector<double> &rhs) mutable {
    values.reinit(cell);
    matrix                     = values.stabilization(2);
    const unsigned int       n = values.dofs_per_cell;
    dealvem::internal::Dense gradients, products;
    gradients.resize(values.n_quadrature_points, n);
    for (unsigned int q = 0; q < values.n_quadrature_points; ++q)
      {
        const Point<3> &x   = values.quadrature_point(q);
        const double    f[] = {load.value(x, 0), load.value(x, 1), load.value(x, 2)},
                     weight = values.JxW(q);
        for (unsigned int i = 0; i < n; i += 3)
          {
            const Tensor<1, 3> gradient = values.shape_grad(i, q);
            for (unsigned int d = 0; d < 3; ++d)
              {
                gradients(q, i + d) = std::sqrt(weight) * gradient[d];
                rhs[i + d] += weight * f[d] * values.shape_value(i, q);
              }
          }
      }
    products.set_product(n, gradients.m(), gradients.transposed(), gradients);
    for (unsigned int i = 0; i < n; i += 3)
      for (unsigned int c = 0; c < 3; ++c)
        {
          double       *row  = &matrix(i + c, 0);
          const double *by[] = {products.row(i), products.row(i + 1), products.row(i + 2)};
          for (unsigned int j = 0; j < n; j += 3)
            for (unsigned int d = 0; d < 3; ++d)
              {
                row[j + d] += 1.5 * by[c][j + d] + by[d][j + c];
                row[j + c] += by[d][j + d];
              }
        }
  };
}

unsigned int
solve_elasticity(const SolidHandler              &dofs,
                 const AffineConstraints<double> &constraints,
                 const Function<3>               &load,
                 const double                     tolerance,
                 Solution                        &solution)
{
  CondensedSystem<3> system;
  system.reinit(dofs, constraints);
  system.assemble(elasticity_worker(dofs.get_fe(), load));
  PreconditionPMG<3> preconditioner;
  PMGOptions         options;
  options.near_null_space = NearNullSpace::rigid_body_modes;
  preconditioner.initialize(system, options);
  Solution x;
  system.initialize_vector(x);
  ReductionControl control(300, 0, tolerance);
  SolverCG<Solution>(control).solve(system, x, system.get_rhs(), preconditioner);
  solution.reinit(dofs.locally_owned_dofs(), dofs.get_communicator());
  system.recover_solution(x, solution);
  return control.last_step();
}
