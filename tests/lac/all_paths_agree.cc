// The tuned path against a plain loop, a dealii::SparseMatrix and UMFPACK.

#include <deal.II/base/multithread_info.h>
#include <deal.II/base/work_stream.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparse_direct.h>

#include "tests.h"
#include "trilinos_helpers.h"

void
integrate(VEMValues<2>                        &values,
          const Handler::active_cell_iterator &cell,
          FullMatrix<double>                  &matrix,
          Vector<double>                      &rhs)
{
  values.reinit(cell);
  matrix = values.stabilization(3);
  matrix.add(1, values.mass_stabilization(2));
  rhs.reinit(values.dofs_per_cell);
  for (const unsigned int q : values.quadrature_point_indices())
    for (const unsigned int i : values.dof_indices())
      {
        rhs(i) += values.shape_value(i, q) * values.JxW(q);
        for (const unsigned int j : values.dof_indices())
          matrix(i, j) += (3 * values.shape_grad(i, q) * values.shape_grad(j, q) +
                           2 * values.shape_value(i, q) * values.shape_value(j, q)) *
                          values.JxW(q);
      }
}

void
all_paths_agree()
{
  Mesh mesh;
  PolygonalGridGenerator::voronoi(mesh, 150, {1, 1});
  colorize(mesh);
  Handler dofs(mesh);
  distribute_random_degrees(dofs, 1, 5);
  const WaveSolution        wave;
  AffineConstraints<double> constraints;
  VEMVectorTools::interpolate_boundary_values(dofs, 0, wave, constraints);
  const auto last = dofs.cell(mesh.n_active_cells() - 1);
  constraints.add_line(last->vertex_dof_index(0));
  constraints.add_entries(last->vertex_dof_index(0),
                          {{last->vertex_dof_index(1), 0.25},
                           {dofs.cell(mesh.n_active_cells() / 2)->vertex_dof_index(0), 0.75}});
  constraints.set_inhomogeneity(last->vertex_dof_index(0), 0.1);
  constraints.close();

  DynamicSparsityPattern couplings(dofs.n_dofs());
  PolygonalDoFTools::make_sparsity_pattern(dofs, couplings, constraints, false);
  SparsityPattern sparsity;
  sparsity.copy_from(couplings);
  SparseMatrix<double> matrix(sparsity);
  Vector<double>       rhs(dofs.n_dofs());

  struct Copy
  {
    FullMatrix<double>                   matrix;
    Vector<double>                       rhs;
    std::vector<types::global_dof_index> indices;
  };

  VEMValues<2> sample(dofs.get_fe_collection(),
                      update_values | update_gradients,
                      {0, ValueProjection::l2, GradientProjection::elliptic});
  WorkStream::run(
    dofs.begin_active(),
    dofs.end(),
    [](const Handler::active_cell_iterator &cell, VEMValues<2> &values, Copy &copy) {
      integrate(values, cell, copy.matrix, copy.rhs);
      cell->get_dof_indices(copy.indices);
    },
    [&](const Copy &copy) {
      constraints.distribute_local_to_global(copy.matrix, copy.rhs, copy.indices, matrix, rhs);
    },
    sample,
    Copy());
  Vector<double> expected = rhs, solution(dofs.n_dofs());
  SparseDirectUMFPACK().solve(matrix, expected);
  constraints.distribute(expected);
  const auto check_solution = [&](const double factor, const std::string &name) {
    solution.sadd(factor, -1, expected);
    check_below(solution.linfty_norm(), 1e-10, "the difference of " + name);
    print(name, ": agrees with UMFPACK on ", dofs.n_dofs(), " DoFs");
    solution = 0;
  };

  PreconditionPMG<2> preconditioner;
  preconditioner.initialize(dofs, constraints, matrix);
  ConvergenceMonitor monitor(40, 1e-13);
  for (const double scale : {1., 5.})
    {
      matrix *= scale;
      preconditioner.refresh(matrix);
      SolverCG<Vector<double>>(monitor).solve(matrix, solution, rhs, preconditioner);
      solution *= scale;
      print(monitor.last_step(), " iterations");
      constraints.distribute(solution);
      check_solution(1, "PreconditionPMG on the matrix");
    }

  CondensedSystem<2> system;
  system.reinit(dofs, constraints);
  const auto solve_condensed = [&](const std::string &name) {
    CondensedSystem<2>::VectorType x;
    system.initialize_vector(x);
    preconditioner.refresh(system);
    SolverCG<CondensedSystem<2>::VectorType>(monitor).solve(
      system, x, system.get_rhs(), preconditioner);
    system.recover_solution(x, solution);
    print(monitor.last_step(), " iterations for ", system.m(), " condensed unknowns");
    check_solution(1, name);
    TrilinosWrappers::SparseMatrix sparse;
    system.copy_matrix(sparse);
    check_below((product_of(sparse, x) -= system.get_rhs()).linfty_norm(),
                1e-10,
                "the residual in the assembled condensed matrix");
    return x;
  };
  system.assemble([sample](const auto &cell, auto &cell_matrix, auto &cell_rhs) mutable {
    integrate(sample, cell, cell_matrix, cell_rhs);
  });
  preconditioner.initialize(system);
  solve_condensed("a user's cell matrices");
  system.set_rhs(rhs);
  solve_condensed("a replaced right-hand side");

  const Functions::ConstantFunction<2> one(1), two(2), three(3);
  DiffusionEquation<2>                 equation;
  std::tie(equation.rhs, equation.reaction, equation.diffusion) = std::tuple(&one, &two, &three);
  VEMMatrixTools::assemble(equation, system);
  auto threaded = solve_condensed("the built-in kernel");
  MultithreadInfo::set_thread_limit(1);
  VEMMatrixTools::assemble(equation, system);
  check((threaded -= solve_condensed("one thread")).linfty_norm() == 0,
        "threads do not change a bit");
  preconditioner.clear();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, all_paths_agree);
}
