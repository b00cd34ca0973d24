// Step 2, with virtual elements: -div(k ∇u) = 1 on an adaptive mesh, with k = 20 on an inner
// square. step-2-fe.cc is the same program with FE_Q.
//
// Sample runs:
//   build/step-2
//   diff step-2-fe.cc step-2.cc

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_refinement.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparse_direct.h>

#include <dealvem/dofs/dof_tools.h>
#include <dealvem/fe/vem_values.h>
#include <dealvem/grid/grid_adaptor.h>
#include <dealvem/numerics/data_out.h>
#include <dealvem/numerics/error_estimator.h>

#include <fstream>
#include <iomanip>
#include <iostream>

using namespace dealii;
using namespace dealvem;

// The jump lies on faces of the first mesh, so k is one number on each cell.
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

  // deal.II's triangulation stays, and does the refining. The polygon mesh is a copy of its
  // active cells.
  Triangulation<2>          triangulation;
  PolygonalTriangulation<2> mesh;
  FE_VEM<2>                 fe{2};
  PolygonalDoFHandler<2>    dof_handler{mesh};
  AffineConstraints<double> constraints;
  SparsityPattern           sparsity;
  SparseMatrix<double>      system_matrix;
  Vector<double>            solution, system_rhs;
};

void
Step2::setup_system()
{
  // Hanging nodes become ordinary vertices of the polygons, and need no constraints.
  PolygonalGridAdaptor::adapt(triangulation, mesh);
  dof_handler.distribute_dofs(fe);
  constraints.clear();
  PolygonalDoFTools::make_zero_boundary_constraints(dof_handler, constraints);
  constraints.close();

  // Any of deal.II's sparsity patterns and matrices will do.
  DynamicSparsityPattern couplings(dof_handler.n_dofs());
  PolygonalDoFTools::make_sparsity_pattern(dof_handler, couplings, constraints, false);
  sparsity.copy_from(couplings);
  system_matrix.reinit(sparsity);
  system_rhs.reinit(dof_handler.n_dofs());
}

void
Step2::assemble_system()
{
  VEMValues<2> values(fe, update_values | update_gradients | update_JxW_values);
  for (const auto &cell : dof_handler.active_cell_iterators())
    {
      values.reinit(cell);

      // The stabilisation stands in for a part of ∫ k |∇u|², so it takes the same k. A square with
      // a hanging node has more DoFs than one without, so the sizes are set in the loop.
      const double       k           = coefficient(cell->center());
      FullMatrix<double> cell_matrix = values.stabilization(k);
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
  // Polygon i is active cell i, so the indicators serve deal.II's own refinement.
  const Functions::ConstantFunction<2>      one(1), zero(0);
  const ScalarFunctionFromFunctionObject<2> k(coefficient);
  DiffusionEquation<2>                      equation;
  equation.rhs          = &one;
  equation.diffusion    = &k;
  equation.dirichlet[0] = &zero;
  Vector<double> indicators;
  VEMErrorEstimator::estimate(dof_handler, equation, solution, indicators);

  // In single precision, mirrored cells tie, and the mesh stays symmetric.
  GridRefinement::refine_and_coarsen_fixed_number(triangulation, Vector<float>(indicators), 0.3, 0);
  triangulation.execute_coarsening_and_refinement();
}

void
Step2::output_results() const
{
  VEMDataOut<2> data_out;
  data_out.attach_dof_handler(dof_handler);
  data_out.add_data_vector(solution, "solution");
  data_out.build_patches(fe.degree);
  data_out.write("solution.vtu");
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

      // A direct solver needs no MPI.
      solution = system_rhs;
      SparseDirectUMFPACK().solve(system_matrix, solution);
      constraints.distribute(solution);

      // u · b is the energy ∫ k |∇u|² = ∫ u.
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
