// Step 2, with finite elements: the program from which step-2.cc starts.
//
// Sample runs:
//   build/step-2-fe

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_refinement.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparse_direct.h>
#include <deal.II/numerics/data_out.h>
#include <deal.II/numerics/error_estimator.h>

#include <fstream>
#include <iomanip>
#include <iostream>

using namespace dealii;

double
coefficient(const Point<2> &x)
{
  return std::max(std::abs(x[0]), std::abs(x[1])) < 0.5 ? 20 : 1;
}

class Step2
{
public:
  void
  run();

private:
  void
  setup_system();
  void
  assemble_system();
  void
  refine_grid();
  void
  output_results() const;

  Triangulation<2>          triangulation;
  FE_Q<2>                   fe{2};
  DoFHandler<2>             dof_handler{triangulation};
  AffineConstraints<double> constraints;
  SparsityPattern           sparsity;
  SparseMatrix<double>      system_matrix;
  Vector<double>            solution, system_rhs;
};

void
Step2::setup_system()
{
  dof_handler.distribute_dofs(fe);
  constraints.clear();
  DoFTools::make_hanging_node_constraints(dof_handler, constraints);
  DoFTools::make_zero_boundary_constraints(dof_handler, constraints);
  constraints.close();
  DynamicSparsityPattern couplings(dof_handler.n_dofs());
  DoFTools::make_sparsity_pattern(dof_handler, couplings, constraints, false);
  sparsity.copy_from(couplings);
  system_matrix.reinit(sparsity);
  system_rhs.reinit(dof_handler.n_dofs());
}

void
Step2::assemble_system()
{
  FEValues<2> values(
    fe, QGauss<2>(fe.degree + 1), update_values | update_gradients | update_JxW_values);
  for (const auto &cell : dof_handler.active_cell_iterators())
    {
      values.reinit(cell);
      const double       k = coefficient(cell->center());
      FullMatrix<double> cell_matrix(values.dofs_per_cell);
      Vector<double>     cell_rhs(values.dofs_per_cell);
      for (const unsigned int q : values.quadrature_point_indices())
        for (const unsigned int i : values.dof_indices())
          {
            for (const unsigned int j : values.dof_indices())
              cell_matrix(i, j) +=
                k * values.shape_grad(i, q) * values.shape_grad(j, q) * values.JxW(q);
            cell_rhs(i) += values.shape_value(i, q) * values.JxW(q);
          }
      std::vector<types::global_dof_index> indices(values.dofs_per_cell);
      cell->get_dof_indices(indices);
      constraints.distribute_local_to_global(
        cell_matrix, cell_rhs, indices, system_matrix, system_rhs);
    }
}

void
Step2::refine_grid()
{
  Vector<float> indicators(triangulation.n_active_cells());
  KellyErrorEstimator<2>::estimate(dof_handler, QGauss<1>(fe.degree + 1), {}, solution, indicators);
  GridRefinement::refine_and_coarsen_fixed_number(triangulation, indicators, 0.3, 0);
  triangulation.execute_coarsening_and_refinement();
}

void
Step2::output_results() const
{
  DataOut<2> data_out;
  data_out.attach_dof_handler(dof_handler);
  data_out.add_data_vector(solution, "solution");
  data_out.build_patches(fe.degree);
  std::ofstream file("solution-fe.vtu");
  data_out.write_vtu(file);
}

void
Step2::run()
{
  GridGenerator::hyper_cube(triangulation, -1, 1);
  triangulation.refine_global(2);
  for (unsigned int cycle = 0; cycle < 7; ++cycle)
    {
      if (cycle > 0)
        refine_grid();
      setup_system();
      assemble_system();
      solution = system_rhs;
      SparseDirectUMFPACK().solve(system_matrix, solution);
      constraints.distribute(solution);
      std::cout << triangulation.n_active_cells() << " cells, " << dof_handler.n_dofs()
                << " DoFs, energy " << std::fixed << std::setprecision(5) << solution * system_rhs
                << '\n';
    }
  output_results();
  // Both versions must arrive at the same energy.
  AssertThrow(std::abs(solution * system_rhs - 0.51964) < 5e-5, ExcMessage("The energy is off."));
}

int
main()
{
  Step2().run();
}
