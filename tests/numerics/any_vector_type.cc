// Block, single-precision and PETSc vectors and matrices serve the tools and the preconditioner, in
// any numbering of the DoFs.

#include <deal.II/lac/block_sparse_matrix.h>
#include <deal.II/lac/block_vector.h>
#include <deal.II/lac/la_parallel_block_vector.h>
#include <deal.II/lac/petsc_sparse_matrix.h>
#include <deal.II/lac/petsc_vector.h>
#include <deal.II/lac/solver_gmres.h>
#include <deal.II/numerics/matrix_tools.h>

#include <dealvem/dofs/dof_renumbering.h>

#include "both_dimensions.h"
#include "trilinos_helpers.h"

/// CG with the cycle.
template <typename MatrixType, typename VectorType>
unsigned int
solve_in_types(const Handler                   &dofs,
               const AffineConstraints<double> &constraints,
               const MatrixType                &matrix,
               VectorType                      &u,
               const VectorType                &rhs)
{
  PreconditionPMG<2> preconditioner;
  preconditioner.initialize(dofs, constraints, matrix);
  ConvergenceMonitor monitor(100, 1e-11);
  // In deal.II 9.8, SolverCG does not compile for the blocks of Tpetra.
  using Solver =
    std::conditional_t<dealvem::internal::trilinos_is_tpetra &&
                         std::is_same_v<VectorType, TrilinosWrappers::MPI::BlockVector>,
                       SolverFGMRES<VectorType>,
                       SolverCG<VectorType>>;
  Solver(monitor).solve(matrix, u, rhs, preconditioner);
  constraints.distribute(u);
  return monitor.last_step();
}

/// Two components, each a polynomial of degree 3, with periodic sides that it happens to fit.
void
check_blocks(const MPI_Comm comm)
{
  Mesh mesh(comm);
  PolygonalGridGenerator::voronoi(mesh, 50);
  colorize(mesh);
  PolygonalGridTools::make_periodic(mesh, {0, 1, 0});
  Handler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<2>(3, 2));
  PolygonalDoFRenumbering::Cuthill_McKee(dofs, true);
  PolygonalDoFRenumbering::component_wise(dofs);
  const auto                  sizes = PolygonalDoFTools::count_dofs_per_fe_block(dofs);
  const IndexSet             &owned = dofs.locally_owned_dofs();
  const std::vector<IndexSet> parts = {owned.get_view(0, sizes[0]),
                                       owned.get_view(sizes[0], dofs.n_dofs())};
  check(PolygonalDoFTools::extract_dofs(dofs, ComponentMask(std::vector{true, false}))
            .get_view(0, sizes[0]) == parts[0],
        "the first block is the first component");

  using Components = std::vector<std::function<double(const Point<2> &)>>;
  const FunctionFromFunctionObjects<2> exact(
    Components{[](const Point<2> &x) { return std::pow(x[1], 3); },
               [](const Point<2> &x) { return 1 - x[1] * x[1]; }}),
    load(
      Components{[](const Point<2> &x) { return -6 * x[1]; }, [](const Point<2> &) { return 2.; }});
  AffineConstraints<double> constraints;
  start_constraints(dofs, constraints);
  VEMVectorTools::interpolate_boundary_values(dofs, {{2, &exact}, {3, &exact}}, constraints);
  PolygonalDoFTools::make_periodicity_constraints(dofs, {{0, 1, 0}}, constraints);
  constraints.close();

  const auto check_types = [&](auto &matrix, auto &u, const char *name) {
    auto rhs = u;
    VEMMatrixTools::create_laplace_matrix(dofs, matrix, load, rhs, nullptr, constraints);
    show_count(solve_in_types(dofs, constraints, matrix, u, rhs), 14, name);
    check_below(l2_error(dofs, u, exact), 1e-9, name);
  };
  if (comm == MPI_COMM_SELF)
    {
      BlockDynamicSparsityPattern couplings(sizes, sizes);
      PolygonalDoFTools::make_sparsity_pattern(dofs, couplings, constraints);
      BlockSparsityPattern pattern;
      pattern.copy_from(couplings);
      BlockSparseMatrix<double> matrix(pattern);
      BlockVector<double>       u(sizes);
      check_types(matrix, u, "serial blocks");
      Vector<float> rounded(dofs.n_dofs());
      VEMVectorTools::interpolate(dofs, exact, rounded);
      check_below(l2_error(dofs, rounded, exact), 1e-7, "single precision");
      return;
    }
  TrilinosWrappers::BlockSparseMatrix matrix;
  initialize_blocks(dofs, constraints, true, sizes, matrix);
  TrilinosWrappers::MPI::BlockVector u(parts, comm);
  check_types(matrix, u, "Trilinos blocks");

  LinearAlgebra::distributed::BlockVector<double> projected(parts, comm);
  VEMVectorTools::project(dofs, constraints, exact, projected);
  VEMVectorTools::add_constant(dofs, projected, 2, 1);
  check_close(VEMVectorTools::compute_mean_value(dofs, projected, 1),
              2 + 2. / 3,
              1e-12,
              "deal.II's distributed blocks");
}

void
check_scalar()
{
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 50);
  Handler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<2>(3));
  PolygonalDoFRenumbering::Cuthill_McKee(dofs);
  const PolynomialSolution   exact(3);
  const DiffusionEquation<2> equation = poisson(mesh, exact.rhs, exact);
  AffineConstraints<double>  constraints, none;
  VEMMatrixTools::make_constraints(dofs, equation, constraints);
  none.close();
  TrilinosVector u(dofs.locally_owned_dofs(), MPI_COMM_WORLD), rhs;
  for (const LinearSolver solver : {LinearSolver::pmg, LinearSolver::ic})
    {
      DiffusionSolverOptions options;
      options.solver = solver;
      solve_diffusion(dofs, equation, u = 0., options);
      check_below(l2_error(dofs, u, exact), 1e-8, "solve_diffusion() after a renumbering");
    }

  // This clears the rows and keeps the columns.
  TrilinosWrappers::SparseMatrix matrix;
  VEMMatrixTools::assemble(dofs, equation, none, matrix, rhs);
  std::map<types::global_dof_index, double> values;
  VEMVectorTools::interpolate_boundary_values(dofs, 0, exact, values);
#ifdef DEALVEM_TRILINOS_IS_TPETRA
  // deal.II has that function for Epetra alone.
  u = 0.;
  std::vector<types::global_dof_index> rows;
  for (const auto &[dof, value] : values)
    if (dofs.locally_owned_dofs().is_element(dof))
      {
        rows.push_back(dof);
        u(dof)   = value;
        rhs(dof) = value;
      }
  matrix.clear_rows(rows, 1.);
  u.compress(VectorOperation::insert);
  rhs.compress(VectorOperation::insert);
#else
  MatrixTools::apply_boundary_values(values, matrix, u = 0., rhs, false);
#endif
  show_count(solve_in_types(dofs, none, matrix, u, rhs), 16, "boundary values from a map");
  check_below(l2_error(dofs, u, exact), 1e-9, "boundary values from a map");

#ifdef DEAL_II_WITH_PETSC
  PETScWrappers::MPI::SparseMatrix petsc_matrix;
  PETScWrappers::MPI::Vector petsc_u(dofs.locally_owned_dofs(), MPI_COMM_WORLD), petsc_rhs(petsc_u);
  PolygonalDoFTools::initialize_matrix(dofs, constraints, petsc_matrix);
  VEMMatrixTools::assemble(dofs, equation, constraints, petsc_matrix, petsc_rhs);
  check_below(
    solve_in_types(dofs, constraints, petsc_matrix, petsc_u, petsc_rhs), 14, "PETSc's iterations");
  check_below(l2_error(dofs, petsc_u, exact), 1e-9, "PETSc's solution");
  const double norm = petsc_u.l2_norm();
  VEMVectorTools::add_constant(dofs, petsc_u, 100);
  check(petsc_u.l2_norm() > 10 * norm, "PETSc sees that its vector has changed");
#endif

  std::vector<types::global_dof_index> numbers(dofs.n_locally_owned_dofs());
  show_refusal([&] { dofs.renumber_dofs(numbers); }, "given to two DoFs");
  check_below(l2_error(dofs, u, exact), 1e-9, "a refusal keeps the numbering");
}

void
test()
{
  check_blocks(MPI_COMM_SELF);
  check_blocks(MPI_COMM_WORLD);
  check_scalar();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
