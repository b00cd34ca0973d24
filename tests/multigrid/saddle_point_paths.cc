// A saddle point has one solution by every path: condensed, assembled or in blocks, with either
// sign of its second equation, and with the pressure floating, pinned or of mean zero. Tvmult() is
// the transpose.

#include <deal.II/lac/trilinos_parallel_block_vector.h>

#include <dealvem/dofs/dof_renumbering.h>

#include "flow_problems.h"
#include "parallel/collective.h"
#include "trilinos_helpers.h"

enum class Level
{
  floating,
  pinned,
  mean_zero
};

template <int dim>
struct Problem
{
  explicit Problem(const Level level)
  {
    exact.degree = 2;
    PolygonalGridGenerator::voronoi(mesh, dim == 2 ? 40 : 5);
    dofs.distribute_dofs(stokes_pair<dim>(2));
    start_constraints(dofs, constraints);
    VEMVectorTools::interpolate_boundary_values(dofs, 0, exact, constraints);

    // A cell's first pressure is its mean.
    std::vector<types::global_dof_index> means, indices;
    std::vector<double>                  measures;
    std::vector<unsigned int>            components;
    for (const auto &cell : dofs.active_cell_iterators())
      if (cell->is_locally_owned())
        {
          cell->get_dof_indices(indices);
          cell->get_dof_components(components);
          means.push_back(
            indices[std::find(components.begin(), components.end(), dim) - components.begin()]);
          measures.push_back(cell->measure());
        }
    means    = dealvem::internal::join_all_ranks(MPI_COMM_WORLD, means);
    measures = dealvem::internal::join_all_ranks(MPI_COMM_WORLD, measures);
    if (level != Level::floating)
      {
        AffineConstraints<double> all;
        for (const auto &line : constraints.get_lines())
          {
            all.add_line(line.index);
            all.set_inhomogeneity(line.index, line.inhomogeneity);
          }
        all.add_line(means[0]);
        for (unsigned int k = 1; k < means.size() && level == Level::mean_zero; ++k)
          all.add_entry(means[0], means[k], -measures[k] / measures[0]);
        constraints.copy_from(all);
      }
    constraints.close();
  }

  void
  check_solution(const ConstVectorView &solution, const std::string &what) const
  {
    const double shift = VEMVectorTools::compute_mean_value(dofs, solution, dim) - mean_pressure();
    const ComponentFunction<dim> shifted(dim + 1, [&](const Point<dim> &x, const unsigned int c) {
      return exact.value(x, c) + (c == dim ? shift : 0);
    });
    check_below(l2_error(dofs, solution, shifted), 1e-9, what);
  }

  double
  mean_pressure() const
  {
    Point<dim> center;
    for (unsigned int d = 0; d < dim; ++d)
      center[d] = 0.5;
    return exact.value(center, dim);
  }

  ExactFlow<dim>              exact;
  PolygonalTriangulation<dim> mesh{MPI_COMM_WORLD};
  PolygonalDoFHandler<dim>    dofs{mesh};
  AffineConstraints<double>   constraints;
};

template <typename Operator, typename VectorType>
void
check_transpose(const Operator &op, const VectorType &sample)
{
  VectorType a = sample, b = sample, product = sample;
  for (const auto i : sample.locally_owned_elements())
    {
      a[i] = std::sin(1. + i);
      b[i] = std::cos(3. * i);
    }
  a.compress(VectorOperation::insert);
  b.compress(VectorOperation::insert);
  op.vmult(product, a);
  const double forward = product * b, size = product.l2_norm() * b.l2_norm();
  op.Tvmult(product, b);
  check_close(product * a, forward, 1e-6 * size, "the transpose");
}

template <int dim>
void
solve_both_ways(const Level level, const double row_factor, const double wind)
{
  const Problem<dim> problem(level);
  const std::string  name =
    concat(dim, "D, level ", static_cast<int>(level), ", factor ", row_factor, ", wind ", wind);
  OseenWorker<dim> worker(problem.dofs.get_fe(), problem.exact);
  worker.row_factor = row_factor;
  worker.wind[0]    = wind;
  TrilinosWrappers::SparseMatrix matrix;
  TrilinosVector                 rhs(problem.dofs.locally_owned_dofs(), MPI_COMM_WORLD), u = rhs;
  PolygonalDoFTools::initialize_matrix(problem.dofs, problem.constraints, matrix);
  std::vector<std::pair<FullMatrix<double>, Vector<double>>> cells;
  std::vector<types::global_dof_index>                       indices;
  for (const auto &cell : problem.dofs.active_cell_iterators())
    if (cell->is_locally_owned())
      {
        auto &[cell_matrix, load] =
          cells.emplace_back(FullMatrix<double>(cell->n_dofs()), Vector<double>(cell->n_dofs()));
        worker(cell, cell_matrix, load);
        cell->get_dof_indices(indices);
        problem.constraints.distribute_local_to_global(cell_matrix, load, indices, matrix, rhs);
      }
  matrix.compress(VectorOperation::add);
  rhs.compress(VectorOperation::add);

  PreconditionSaddlePoint<dim> preconditioner;
  preconditioner.initialize(problem.dofs, problem.constraints, matrix);
  preconditioner.refresh(matrix);
  check(preconditioner.has_floating_pressure() == (level == Level::floating),
        "whether the pressure floats");
  check_close(preconditioner.make_consistent(rhs), 0, 1e-12, "the net flux");
  check_below(
    solve_by_gmres(matrix, u, rhs, preconditioner, 1e-13), 60, name + ", assembled: the count");
  problem.constraints.distribute(u);
  problem.check_solution(u, name + ", assembled");
  check_transpose(preconditioner, rhs);

  CondensedSystem<dim> system;
  system.reinit(problem.dofs, problem.constraints);
  system.assemble([&](const auto &cell, FullMatrix<double> &cell_matrix, Vector<double> &load) {
    std::tie(cell_matrix, load) = cells[cell->index()];
  });
  check(system.is_symmetric() == (row_factor == -1 && wind == 0), "the symmetry");
  check_below(solve_saddle_point(system, u = 0.), 60, name + ": the count");
  problem.check_solution(u, name);
  if (level != Level::pinned)
    check_close(
      VEMVectorTools::compute_mean_value(problem.dofs, u, dim), 0, 1e-10, "the mean pressure");
  preconditioner.initialize(system);
  check_transpose(preconditioner, system.get_rhs());
  check_transpose(system, system.get_rhs());
  if (level != Level::floating)
    {
      system.copy_matrix(matrix);
      system.recover_solution(direct_solution(matrix, system.get_rhs()), u = 0.);
      problem.check_solution(u, name + ", direct");
    }
  system.set_rhs(rhs);
  solve_saddle_point(system, u = 0.);
  problem.check_solution(u, name + ", with a new right-hand side");
}

template <int dim>
void
solve_in_blocks()
{
  Problem<dim>              problem(Level::floating);
  std::vector<unsigned int> blocks(dim + 1);
  blocks[dim] = 1;
  PolygonalDoFRenumbering::component_wise(problem.dofs, blocks);
  VEMMatrixTools::make_constraints(problem.dofs, problem.exact.equation(), problem.constraints);
  const auto sizes = PolygonalDoFTools::count_dofs_per_fe_block(problem.dofs, blocks);
  const std::vector<IndexSet> owned = problem.dofs.locally_owned_dofs().split_by_block(sizes);
  TrilinosWrappers::BlockSparseMatrix matrix;
  initialize_blocks(problem.dofs, problem.constraints, false, sizes, matrix);
  TrilinosWrappers::MPI::BlockVector rhs(owned, MPI_COMM_WORLD), u = rhs;
  VEMMatrixTools::assemble(
    problem.dofs, problem.exact.equation(), problem.constraints, matrix, rhs);
  PreconditionSaddlePoint<dim> preconditioner;
  preconditioner.initialize(problem.dofs, problem.constraints, matrix);
  check_below(solve_by_gmres(matrix, u, rhs, preconditioner, 1e-13), 60, "the count in blocks");
  problem.constraints.distribute(u);
  problem.check_solution(u, "in blocks");
  print(dim, "D: blocks of ", sizes[0], " and ", sizes[1]);
}

// Two continuous fields, each with its own degree.
void
solve_without_pressure()
{
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 50);
  Handler dofs(mesh);
  dofs.distribute_dofs(VEMSystem<2>(FE_VEM<2>(3), 1, FE_VEM<2>(1), 1));
  const ComponentFunction<2> exact(2, [](const Point<2> &x, const unsigned int c) {
    return c == 0 ? x[0] * (x[0] * x[0] - 3 * x[1] * x[1]) : x[1];
  });
  AffineConstraints<double>  constraints;
  start_constraints(dofs, constraints);
  VEMVectorTools::interpolate_boundary_values(dofs, 0, exact, constraints);
  constraints.close();
  TrilinosWrappers::SparseMatrix matrix;
  TrilinosVector                 rhs(dofs.locally_owned_dofs(), MPI_COMM_WORLD), u = rhs;
  PolygonalDoFTools::initialize_matrix(dofs, constraints, matrix);
  VEMMatrixTools::create_laplace_matrix(
    dofs, matrix, Functions::ZeroFunction<2>(2), rhs, nullptr, constraints);
  PreconditionPMG<2> preconditioner;
  preconditioner.initialize(dofs, constraints, matrix);
  ReductionControl control(25, 0, 1e-12);
  SolverCG<TrilinosVector>(control).solve(matrix, u, rhs, preconditioner);
  constraints.distribute(u);
  check_below(l2_error(dofs, u, exact), 1e-10, "two continuous fields");
}

void
test()
{
  for (const Level level : {Level::floating, Level::pinned, Level::mean_zero})
    {
      solve_both_ways<2>(level, -1, 0);
      solve_both_ways<2>(level, 1, 10);
    }
  solve_both_ways<2>(Level::floating, 3, 0);
  solve_both_ways<3>(Level::floating, -1, 5);
  solve_in_blocks<2>();
  solve_in_blocks<3>();
  solve_without_pressure();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
