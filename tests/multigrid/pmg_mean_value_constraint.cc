// A constraint on the sum of all boundary DoFs, as in deal.II's step-11, costs few iterations,
// condensed or assembled, and gives the exact solution.

#include <deal.II/lac/solver_gmres.h>

#include "both_dimensions.h"
#include "parallel/collective.h"
#include "trilinos_helpers.h"

// u = |x|² + const in each component solves -Δu + b ∂u/∂x = f with its own flux. The constraints
// fix the constants.
template <int dim>
void
check_mean_value(const unsigned int n_cells,
                 const unsigned int degree,
                 const unsigned int n_components,
                 const double       speed)
{
  PolygonalTriangulation<dim> mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, n_cells);
  PolygonalDoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(FE_VEM<dim>(degree, n_components));
  const FunctionFromFunctionObjects<dim> exact(
    std::vector<std::function<double(const Point<dim> &)>>(
      n_components, [](const Point<dim> &x) { return x.square(); }));
  const Solution expected = interpolant(dofs, exact);

  AffineConstraints<double> constraints;
  dealvem::internal::reinit_constraints(
    constraints, dofs.locally_owned_dofs(), complete_index_set(dofs.n_dofs()));
  for (unsigned int c = 0; c < n_components; ++c)
    {
      const IndexSet own = PolygonalDoFTools::extract_boundary_dofs(
                             dofs, dofs.get_fe().component_mask(FEValuesExtractors::Scalar(c))) &
                           dofs.locally_owned_dofs();
      std::vector<types::global_dof_index> all;
      double                               sum = 0;
      for (const auto dof : own)
        sum += expected(all.emplace_back(dof));
      all = dealvem::internal::join_all_ranks(MPI_COMM_WORLD, all);
      constraints.add_line(all[0]);
      for (unsigned int k = 1; k < all.size(); ++k)
        constraints.add_entry(all[0], all[k], -1);
      constraints.set_inhomogeneity(all[0], Utilities::MPI::sum(sum, MPI_COMM_WORLD));
    }
  constraints.close();

  auto worker = [speed,
                 values      = VEMValues<dim>(dofs.get_fe(), update_values | update_gradients),
                 face_values = VEMFaceValues<dim>(dofs.get_fe(), update_values)](
                  const auto &cell, FullMatrix<double> &matrix, Vector<double> &rhs) mutable {
    values.reinit(cell);
    matrix               = values.stabilization();
    const unsigned int n = values.get_fe().n_components();
    for (const unsigned int q : values.quadrature_point_indices())
      for (const unsigned int i : values.dof_indices())
        {
          const double   test     = values.shape_value(i, q) * values.JxW(q);
          Tensor<1, dim> gradient = values.shape_grad(i, q) * values.JxW(q);
          gradient[0] += speed * test;
          rhs(i) += (2 * speed * values.quadrature_point(q)[0] - 2 * dim) * test;
          for (unsigned int j = i % n; j < values.dofs_per_cell; j += n)
            matrix(i, j) += gradient * values.shape_grad(j, q);
        }
    for (const auto &face : cell->face_iterators())
      if (face->at_boundary())
        {
          face_values.reinit(cell, face);
          for (const unsigned int q : face_values.quadrature_point_indices())
            for (const unsigned int i : face_values.dof_indices())
              rhs(i) += 2 * face_values.quadrature_point(q) * face_values.normal_vector(q) *
                        face_values.shape_value(i, q) * face_values.JxW(q);
        }
  };
  PreconditionPMG<dim> preconditioner;
  const std::string    name =
    concat(dim, "D, ", n_cells, " cells, ", dofs.get_fe().get_name(), ", b = ", speed);
  const auto solve = [&](const auto &matrix, auto &x, const auto &rhs, const char *way) {
    using VectorType = std::decay_t<decltype(x)>;
    ConvergenceMonitor monitor(300, 1e-12);
    if (speed == 0)
      SolverCG<VectorType>(monitor).solve(matrix, x, rhs, preconditioner);
    else
      SolverGMRES<VectorType>(monitor, typename SolverGMRES<VectorType>::AdditionalData(50, true))
        .solve(matrix, x, rhs, preconditioner);
    show_count(monitor.last_step(), 20, name + way);
  };
  const auto check_solution = [&](const ConstVectorView &u, const char *way) {
    check_below(l2_error(dofs, u, exact), 1e-6, name + way);
  };

  CondensedSystem<dim> system;
  system.reinit(dofs, constraints);
  system.assemble(worker);
  preconditioner.initialize(system);
  Solution       x;
  TrilinosVector u(dofs.locally_owned_dofs(), MPI_COMM_WORLD), rhs = u;
  system.initialize_vector(x);
  solve(system, x, system.get_rhs(), ", condensed");
  system.recover_solution(x, u);
  check_solution(u, ", condensed");

  TrilinosWrappers::SparseMatrix matrix;
  system.copy_matrix(matrix);
  check_below((product_of(matrix, x) -= system.get_rhs()).l2_norm(),
              1e-9 * system.get_rhs().l2_norm(),
              "the copy of the condensed matrix");

  PolygonalDoFTools::initialize_matrix(dofs, constraints, matrix);
  std::vector<types::global_dof_index> indices;
  for (const auto &cell : dofs.active_cell_iterators() | IteratorFilters::LocallyOwnedCell())
    {
      FullMatrix<double> cell_matrix(cell->n_dofs());
      Vector<double>     cell_rhs(cell->n_dofs());
      worker(cell, cell_matrix, cell_rhs);
      cell->get_dof_indices(indices);
      constraints.distribute_local_to_global(cell_matrix, cell_rhs, indices, matrix, rhs);
    }
  matrix.compress(VectorOperation::add);
  rhs.compress(VectorOperation::add);
  system.set_rhs(rhs);
  solve(system, x = 0., system.get_rhs(), ", set_rhs()");
  system.recover_solution(x, u);
  check_solution(u, ", set_rhs()");

  preconditioner.initialize(dofs, constraints, matrix);
  preconditioner.refresh(matrix);
  solve(matrix, u = 0., rhs, ", assembled");
  constraints.distribute(u);
  check_solution(u, ", assembled");
}

void
test()
{
  check_mean_value<2>(2, 2, 1, 0);
  check_mean_value<2>(9, 3, 1, 0);
  check_mean_value<2>(100, 4, 1, 0);
  check_mean_value<2>(2500, 2, 1, 0);
  check_mean_value<2>(150, 2, 2, 0);
  check_mean_value<2>(150, 3, 1, 2);
  check_mean_value<3>(27, 2, 1, 0);
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
