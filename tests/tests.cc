#include "base/hash.h"
#include "geometry/polygon.h"
#include "tests.h"

std::vector<std::vector<std::string>>
read_table(const std::string &name)
{
  std::ifstream                         in(TEST_DATA "/" + name);
  std::vector<std::vector<std::string>> rows;
  for (std::string line; std::getline(in, line);)
    rows.push_back(Utilities::split_string_list(line, '\t'));
  check(rows.size() > 1, name + " has rows");
  return {rows.begin() + 1, rows.end()};
}

std::vector<Point<2>>
random_polygon(std::mt19937 &random, const unsigned int n)
{
  std::vector<Point<2>> points(n);
  for (Point<2> &point : points)
    for (unsigned int d = 0; d < 2; ++d)
      point[d] = static_cast<double>(random()) / 4294967296.;
  for (bool crossed = true; std::exchange(crossed, false);)
    for (unsigned int i = 0; i < n; ++i)
      for (unsigned int j = i + 2; j < n; ++j)
        if (dealvem::internal::segments_cross(
              points[i], points[i + 1], points[j], points[(j + 1) % n], 1e-14))
          {
            std::reverse(points.begin() + i + 1, points.begin() + j + 1);
            crossed = true;
          }
  if (dealvem::internal::signed_area(points) < 0)
    std::reverse(points.begin(), points.end());
  return points;
}

void
single_cell(Mesh &mesh, const std::vector<Point<2>> &polygon)
{
  PolygonalMeshData<2> data;
  data.vertices = polygon;
  std::vector<unsigned int> indices(polygon.size());
  std::iota(indices.begin(), indices.end(), 0);
  data.add_cell(indices);
  // Random polygons have notches as narrow as a slit.
  MeshRepairOptions options;
  options.print_warnings = false;
  mesh.create_triangulation(data, options);
}

namespace
{
  double
  power(const double base, const int exponent)
  {
    return exponent < 0 ? 0 : std::pow(base, exponent);
  }
} // namespace

PolynomialSolution::PolynomialSolution(const int       degree,
                                       const double    length,
                                       const Point<2> &origin)
  : degree(degree)
  , length(length)
  , origin(origin)
  , rhs([=](const Point<2> &point) {
    const Tensor<1, 2> x = (point - origin) / length;
    return -(degree - 1) *
           (degree * power(0.3 + 0.6 * x[0] - 0.8 * x[1], degree - 2) +
            (degree - 2) * x[0] * power(x[1], degree - 3)) /
           (length * length);
  })
{}

double
PolynomialSolution::value(const Point<2> &point, unsigned int) const
{
  const Tensor<1, 2> x = (point - origin) / length;
  return power(0.3 + 0.6 * x[0] - 0.8 * x[1], degree) + x[0] * power(x[1], degree - 1);
}

Tensor<1, 2>
PolynomialSolution::gradient(const Point<2> &point, unsigned int) const
{
  const Tensor<1, 2> x     = (point - origin) / length;
  const double       slope = degree * power(0.3 + 0.6 * x[0] - 0.8 * x[1], degree - 1);
  return Point<2>(0.6 * slope + power(x[1], degree - 1),
                  -0.8 * slope + (degree - 1) * x[0] * power(x[1], degree - 2)) /
         length;
}

double
WaveSolution::value(const Point<2> &point, unsigned int) const
{
  return std::sin(5 * point[0] + 1) * std::cos(4 * point[1]);
}

Tensor<1, 2>
WaveSolution::gradient(const Point<2> &point, unsigned int) const
{
  return Point<2>(5 * std::cos(5 * point[0] + 1) * std::cos(4 * point[1]),
                  -4 * std::sin(5 * point[0] + 1) * std::sin(4 * point[1]));
}

DiffusionEquation<2>
poisson(const Mesh &mesh, const Function<2> &rhs, const Function<2> &boundary)
{
  DiffusionEquation<2> equation;
  equation.rhs = &rhs;
  for (const types::boundary_id id : mesh.get_boundary_ids())
    equation.dirichlet[id] = &boundary;
  return equation;
}

Solved
solve_and_compare(const Handler                               &dofs,
                  const DiffusionEquation<2>                  &equation,
                  const Function<2>                           &exact,
                  const std::optional<DiffusionSolverOptions> &options)
{
  DiffusionSolverOptions tight;
  tight.tolerance = 1e-14;
  TrilinosVector              solution(dofs.locally_owned_dofs(), dofs.get_communicator());
  const DiffusionSolverReport report =
    solve_diffusion(dofs, equation, solution, options.value_or(tight));
  check(report.history.status == SolveStatus::converged, "the solver converges");
  check_below(report.history.relative_residual, 1e-9, "the true residual");
  return {VEMVectorTools::compute_error(dofs, solution, exact, VectorTools::L2_norm),
          VEMVectorTools::compute_error(dofs, solution, exact, VectorTools::H1_seminorm),
          report};
}

Solved
solve_and_compare(const Mesh                                  &mesh,
                  const FE_VEM<2>                             &fe,
                  const DiffusionEquation<2>                  &equation,
                  const Function<2>                           &exact,
                  const std::optional<DiffusionSolverOptions> &options)
{
  Handler dofs(mesh);
  dofs.distribute_dofs(fe);
  return solve_and_compare(dofs, equation, exact, options);
}

double
patch_test_error(const Mesh &mesh, const FE_VEM<2> &fe, const double length, const Point<2> &origin)
{
  const PolynomialSolution exact(static_cast<int>(fe.degree), length, origin);
  Handler                  dofs(mesh);
  dofs.distribute_dofs(fe);
  const TrilinosVector zero(dofs.locally_owned_dofs(), dofs.get_communicator());
  return solve_and_compare(dofs, poisson(mesh, exact.rhs, exact), exact).l2 /
         VEMVectorTools::compute_error(dofs, zero, exact, VectorTools::L2_norm);
}

SolveHistory
solve_to_convergence(const Mesh                   &mesh,
                     const FE_VEM<2>              &fe,
                     const DiffusionEquation<2>   &equation,
                     const DiffusionSolverOptions &options)
{
  Handler dofs(mesh);
  dofs.distribute_dofs(fe);
  TrilinosVector     solution(dofs.locally_owned_dofs(), dofs.get_communicator());
  const SolveHistory history = solve_diffusion(dofs, equation, solution, options).history;
  check(history.status == SolveStatus::converged, "the solver converges");
  return history;
}

SolveHistory
solve_unit_load(const Mesh &mesh, const FE_VEM<2> &fe, DiffusionSolverOptions options)
{
  const Functions::ConstantFunction<2> one(1), zero(0);
  options.tolerance = 1e-8;
  return solve_to_convergence(mesh, fe, poisson(mesh, one, zero), options);
}

unsigned int
count_for_elasticity(Mesh              &mesh,
                     const unsigned int degree,
                     const Support      support,
                     const double       modulus)
{
  colorize(mesh);
  const FE_VEM<2> fe(degree, 2);
  Handler         dofs(mesh);
  dofs.distribute_dofs(fe);
  AffineConstraints<double> constraints;
  dealvem::internal::reinit_constraints(
    constraints, dofs.locally_owned_dofs(), dofs.locally_relevant_dofs());
  for (unsigned int d = 0; d < 2 && support == Support::sliding; ++d)
    PolygonalDoFTools::make_zero_boundary_constraints(
      dofs, 2 * d, constraints, fe.component_mask(FEValuesExtractors::Scalar(d)));
  constraints.close();
  CondensedSystem<2> system;
  system.reinit(dofs, constraints);
  system.assemble([modulus, values = VEMValues<2>(fe, update_values | update_gradients)](
                    const auto &cell, FullMatrix<double> &matrix, Vector<double> &rhs) mutable {
    const double mu = modulus, lambda = 1.5 * modulus;
    values.reinit(cell);
    matrix = values.stabilization(2 * mu);
    std::vector<std::array<double, 3>> strains(values.dofs_per_cell);
    for (const unsigned int q : values.quadrature_point_indices())
      for (unsigned int i = 0; i < strains.size(); ++i)
        {
          const Tensor<1, 2> gradient = values.shape_grad(i, q) * std::sqrt(values.JxW(q));
          strains[i]                  = i % 2 == 0 ? std::array{gradient[0], 0., gradient[1]} :
                                                     std::array{0., gradient[1], gradient[0]};
          rhs(i) += values.shape_value_component(i, q, 1) * (values.quadrature_point(q)[1] - 0.5) *
                    values.JxW(q);
          for (unsigned int j = 0; j <= i; ++j)
            {
              const double *a = strains[i].data(), *b = strains[j].data();
              matrix(j, i) = matrix(i, j) += 2 * mu * (a[0] * b[0] + a[1] * b[1]) +
                                             mu * a[2] * b[2] +
                                             lambda * (a[0] + a[1]) * (b[0] + b[1]);
            }
        }
  });
  PreconditionPMG<2> preconditioner;
  preconditioner.initialize(system, {NearNullSpace::rigid_body_modes});
  CondensedSystem<2>::VectorType x;
  system.initialize_vector(x);
  ConvergenceMonitor monitor(100, 1e-8);
  SolverCG<CondensedSystem<2>::VectorType>(monitor).solve(
    system, x, system.get_rhs(), preconditioner);
  return monitor.last_step();
}

void
distribute_random_degrees(Handler &dofs, const unsigned int lowest, const unsigned int highest)
{
  VEMCollection<2> elements;
  for (unsigned int degree = lowest; degree <= highest; ++degree)
    elements.push_back(FE_VEM<2>(degree));
  for (const auto &cell : dofs.active_cell_iterators())
    if (cell->is_locally_owned())
      cell->set_active_fe_index(dealvem::internal::mix_bits(cell->global_active_cell_index()) %
                                elements.size());
  dofs.distribute_dofs(elements);
}

unsigned int
solve_assembled(const Handler                   &dofs,
                const DiffusionEquation<2>      &equation,
                const AffineConstraints<double> &constraints,
                TrilinosVector                  &solution)
{
  TrilinosWrappers::SparseMatrix matrix;
  TrilinosVector                 rhs;
  VEMMatrixTools::assemble(dofs, equation, constraints, matrix, rhs);
  PreconditionPMG<2> preconditioner;
  preconditioner.initialize(dofs, constraints, matrix);
  ConvergenceMonitor monitor(100, 1e-13);
  SolverCG<TrilinosVector>(monitor).solve(matrix, solution, rhs, preconditioner);
  constraints.distribute(solution);
  return monitor.last_step();
}

std::string
describe(const Mesh &mesh)
{
  return concat(mesh.n_global_active_cells(),
                " cells, ",
                mesh.n_global_faces(),
                " edges, ",
                mesh.n_global_vertices(),
                " vertices");
}

void
colorize(Mesh &mesh)
{
  PolygonalGridTools::set_boundary_ids(
    mesh, ScalarFunction([](const Point<2> &x) {
      return x[0] < 1e-9 ? 0 : x[0] > 1 - 1e-9 ? 1 : x[1] < 1e-9 ? 2 : 3;
    }));
}

TrilinosVector
random_vector(const Handler &dofs, const unsigned int seed)
{
  TrilinosVector vector(dofs.locally_owned_dofs(), dofs.get_communicator());
  for (const types::global_dof_index i : dofs.locally_owned_dofs())
    vector(i) = dealvem::internal::random_number(seed, i) - 0.5;
  vector.compress(VectorOperation::insert);
  return vector;
}

void
compare(const std::string &name, const std::function<Results(MPI_Comm)> &compute)
{
  check(Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD) > 1,
        "there are several ranks to compare with one");
  const Results parallel = compute(MPI_COMM_WORLD);
  if (Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) > 0)
    return;
  const Results serial = compute(MPI_COMM_SELF);
  for (unsigned int i = 0; i < serial.size(); ++i)
    check_close(parallel[i],
                serial[i],
                i + 1 == serial.size() ? 3 : 1e-8 * serial[i],
                concat("result ", i, " of ", name));

  // A count that comes with other results is that of a solve down to round-off, which is not
  // stable.
  if (parallel.size() == 1)
    return print(name, ": ", parallel[0], " iterations");
  std::string line = name + ", as on one rank:";
  for (unsigned int i = 0; i + 1 < parallel.size(); ++i)
    line +=
      concat(' ', std::setprecision(parallel[i] == std::floor(parallel[i]) ? 9 : 3), parallel[i]);
  print(line);
}

Results
results_of(const Handler &dofs, const Solved &solved)
{
  return {1. * dofs.n_dofs(), solved.l2, solved.h1, 1. * solved.report.history.n_iterations};
}
