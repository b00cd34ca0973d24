// Step 1: Poisson's equation on Voronoi meshes, with a convergence table. README.md explains
// the method.
//
// Sample runs:
//   build/step-1
//   paraview solution-64.vtu

#include <deal.II/base/convergence_table.h>
#include <deal.II/lac/solver_cg.h>

#include <dealvem/dofs/dof_tools.h>
#include <dealvem/fe/vem_values.h>
#include <dealvem/grid/grid_generator.h>
#include <dealvem/multigrid/precondition_pmg.h>
#include <dealvem/numerics/data_out.h>
#include <dealvem/numerics/vector_tools.h>

#include <iostream>

using namespace dealii;
using namespace dealvem;

// The exact solution, for which -Δu = 41 u.
class Solution : public Function<2>
{
public:
  double
  value(const Point<2> &x, unsigned int = 0) const override
  {
    return std::sin(5 * x[0] + 1) * std::cos(4 * x[1]);
  }

  Tensor<1, 2>
  gradient(const Point<2> &x, unsigned int = 0) const override
  {
    return Point<2>(5 * std::cos(5 * x[0] + 1) * std::cos(4 * x[1]),
                    -4 * std::sin(5 * x[0] + 1) * std::sin(4 * x[1]));
  }
};

// The class has the parts of any deal.II program. Three members are dealvem's: the mesh, the
// element and the handler. Constraints, matrix and vectors are deal.II's own.
class Step1
{
public:
  void
  run();

private:
  void
  setup_system();
  void
  assemble_system();
  unsigned int
  solve();
  void
  output_results() const;

  PolygonalTriangulation<2>      mesh;
  FE_VEM<2>                      fe{3};
  PolygonalDoFHandler<2>         dof_handler{mesh};
  AffineConstraints<double>      constraints;
  TrilinosWrappers::SparseMatrix system_matrix;
  TrilinosWrappers::MPI::Vector  solution, system_rhs;
};

void
Step1::setup_system()
{
  // At degree 3 a vertex has one DoF, an edge two, and a cell three moments.
  dof_handler.distribute_dofs(fe);

  // The DoFs on the boundary are point values, so Dirichlet data are interpolated as for FE_Q. A
  // generated mesh has the boundary id 0 all round.
  constraints.clear();
  VEMVectorTools::interpolate_boundary_values(dof_handler, 0, Solution(), constraints);
  constraints.close();

  // All DoFs of a cell couple, as usual. This makes the sparsity pattern and the matrix in one.
  PolygonalDoFTools::initialize_matrix(dof_handler, constraints, system_matrix);
  solution.reinit(dof_handler.locally_owned_dofs(), mesh.get_communicator());
  system_rhs.reinit(solution);
}

void
Step1::assemble_system()
{
  // There is no reference cell, so VEMValues takes no mapping and no quadrature. It cuts each
  // polygon into patches, with points that are exact up to degree 2p.
  VEMValues<2> values(
    fe, update_values | update_gradients | update_quadrature_points | update_JxW_values);
  const Solution                       exact;
  FullMatrix<double>                   cell_matrix;
  Vector<double>                       cell_rhs;
  std::vector<types::global_dof_index> indices;

  for (const auto &cell : dof_handler.active_cell_iterators())
    {
      // This computes the projections of all shape functions of the cell.
      values.reinit(cell);

      // Start from S(φ_i - Π∇φ_i, φ_j - Π∇φ_j) and not from zero. The assignment also gives the
      // matrix its size, which depends on the number of vertices.
      cell_matrix = values.stabilization();
      cell_rhs.reinit(values.dofs_per_cell);

      // The loop of a finite element program. Here shape_grad is Π⁰∇φ and shape_value is Π⁰φ, so it
      // adds the consistency term and the load.
      for (const unsigned int q : values.quadrature_point_indices())
        {
          const double f = 41 * exact.value(values.quadrature_point(q));
          for (const unsigned int i : values.dof_indices())
            {
              for (const unsigned int j : values.dof_indices())
                cell_matrix(i, j) +=
                  values.shape_grad(i, q) * values.shape_grad(j, q) * values.JxW(q);
              cell_rhs(i) += f * values.shape_value(i, q) * values.JxW(q);
            }
        }

      // From here on nothing is virtual. get_dof_indices() resizes its argument.
      cell->get_dof_indices(indices);
      constraints.distribute_local_to_global(
        cell_matrix, cell_rhs, indices, system_matrix, system_rhs);
    }
  system_matrix.compress(VectorOperation::add);
  system_rhs.compress(VectorOperation::add);
}

// The preconditioner eliminates the moments, smooths on vertices and edges, and corrects at
// degree 1. It builds all that from the matrix, so there are no levels to assemble.
unsigned int
Step1::solve()
{
  PreconditionPMG<2> preconditioner;
  preconditioner.initialize(dof_handler, constraints, system_matrix);
  SolverControl control(100, 1e-12 * system_rhs.l2_norm());
  SolverCG<TrilinosWrappers::MPI::Vector>(control).solve(
    system_matrix, solution, system_rhs, preconditioner);
  constraints.distribute(solution);
  return control.last_step();
}

// The picture shows Π⁰u_h, which is a polynomial on each cell and jumps a little between
// cells.
void
Step1::output_results() const
{
  VEMDataOut<2> data_out;
  data_out.attach_dof_handler(dof_handler);
  data_out.add_data_vector(solution, "solution");
  data_out.write("solution-" + std::to_string(mesh.n_active_cells()) + ".vtu");
}

void
Step1::run()
{
  ConvergenceTable    table;
  std::vector<double> l2_errors;
  for (unsigned int n_cells = 16; n_cells <= 1024; n_cells *= 4)
    {
      // Each mesh is new, and its cells are about half as wide as those of the last.
      PolygonalGridGenerator::voronoi(mesh, n_cells);
      setup_system();
      assemble_system();
      table.add_value("cells", n_cells);
      table.add_value("DoFs", dof_handler.n_dofs());
      table.add_value("iterations", solve());

      // u_h is not known inside the cells, so the errors are those of Π⁰u_h and ∇Π∇u_h.
      l2_errors.push_back(
        VEMVectorTools::compute_error(dof_handler, solution, Solution(), VectorTools::L2_norm));
      table.add_value("L2", l2_errors.back());
      table.add_value(
        "H1",
        VEMVectorTools::compute_error(dof_handler, solution, Solution(), VectorTools::H1_seminorm));
      output_results();
    }
  for (const char *norm : {"L2", "H1"})
    {
      table.set_scientific(norm, true);
      table.set_precision(norm, 2);
      table.evaluate_convergence_rates(norm, ConvergenceTable::reduction_rate_log2);
    }
  table.write_text(std::cout);
  AssertThrow(std::log2(l2_errors[2] / l2_errors[3]) > fe.degree + 0.8,
              ExcMessage("The L2 order is not p + 1."));
}

int
main(int argc, char **argv)
{
  // Trilinos needs MPI, also on one rank.
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv);
  Step1().run();
}
