// Step 14: Stokes flow in a driven cavity, with a system of elements and block matrices.
//
// Sample runs:
//   build/step-14
//   build/step-14 4    (another degree)

#include <deal.II/dofs/dof_tools.h>
#include <deal.II/lac/block_sparse_matrix.h>
#include <deal.II/lac/block_vector.h>
#include <deal.II/lac/solver_gmres.h>

#include <dealvem/dofs/dof_renumbering.h>
#include <dealvem/dofs/dof_tools.h>
#include <dealvem/fe/vem_system.h>
#include <dealvem/fe/vem_values.h>
#include <dealvem/grid/grid_generator.h>
#include <dealvem/multigrid/precondition_saddle_point.h>
#include <dealvem/numerics/data_out.h>
#include <dealvem/numerics/vector_tools.h>

#include <cstdio>
#include <fstream>

using namespace dealii;
using namespace dealvem;

class Step14
{
public:
  Step14(unsigned int n_cells, unsigned int degree);

  void
  assemble();

  // Returns the iterations.
  unsigned int
  solve();

  // Prints a line, and returns the least u_x on the line x = 0.5.
  double
  report(unsigned int n_iterations) const;

  void
  write() const;

private:
  const FEValuesExtractors::Vector velocity{0};
  const FEValuesExtractors::Scalar pressure{2};

  PolygonalTriangulation<2> mesh;
  const VEMSystem<2>        fe;
  PolygonalDoFHandler<2>    dof_handler{mesh};
  AffineConstraints<double> constraints;
  BlockSparsityPattern      sparsity;
  BlockSparseMatrix<double> matrix;
  BlockVector<double>       solution, rhs;
};

Step14::Step14(const unsigned int n_cells, const unsigned int degree)
  : fe(FE_VEM<2>(degree), 2, FE_PolygonalDGP<2>(degree - 1), 1)
{
  PolygonalGridGenerator::voronoi(mesh, n_cells);
  for (const auto &cell : mesh.active_cell_iterators())
    for (const auto &face : cell->face_iterators())
      if (face->at_boundary() && face->center()[1] > 1 - 1e-12)
        face->set_boundary_id(1);

  dof_handler.distribute_dofs(fe);
  const std::vector<unsigned int> blocks = {0, 0, 1};
  PolygonalDoFRenumbering::component_wise(dof_handler, blocks);

  // The walls come first, so that the lid's corners rest and nothing leaks there.
  const Functions::ConstantFunction<2> wall(0., 3), lid(std::vector<double>{1., 0., 0.});
  VEMVectorTools::interpolate_boundary_values(
    dof_handler, 0, wall, constraints, fe.component_mask(velocity));
  VEMVectorTools::interpolate_boundary_values(
    dof_handler, 1, lid, constraints, fe.component_mask(velocity));
  constraints.close();

  Table<2, DoFTools::Coupling> couplings(3, 3);
  couplings.fill(DoFTools::always);
  couplings(2, 2)  = DoFTools::none;
  const auto sizes = PolygonalDoFTools::count_dofs_per_fe_block(dof_handler, blocks);
  BlockDynamicSparsityPattern entries(sizes, sizes);
  PolygonalDoFTools::make_sparsity_pattern(dof_handler, couplings, entries, constraints, false);
  sparsity.copy_from(entries);
  matrix.reinit(sparsity);
  solution.reinit(sizes);
  rhs.reinit(sizes);
}

void
Step14::assemble()
{
  VEMValues<2>       values(fe, update_values | update_gradients | update_JxW_values);
  FullMatrix<double> cell_matrix;
  std::vector<types::global_dof_index> indices;
  std::vector<SymmetricTensor<2, 2>>   strains;
  std::vector<double>                  divergences, pressures;
  for (const auto &cell : dof_handler.active_cell_iterators())
    {
      values.reinit(cell);
      const unsigned int n = values.dofs_per_cell;
      strains.resize(n);
      divergences.resize(n);
      pressures.resize(n);

      // The weight is 2μ. The pressure is a polynomial, and gets none.
      cell_matrix = values.stabilization(2);
      for (const unsigned int q : values.quadrature_point_indices())
        {
          for (const unsigned int i : values.dof_indices())
            {
              strains[i]     = values[velocity].symmetric_gradient(i, q);
              divergences[i] = values[velocity].divergence(i, q);
              pressures[i]   = values[pressure].value(i, q);
            }
          for (const unsigned int i : values.dof_indices())
            for (const unsigned int j : values.dof_indices())
              cell_matrix(i, j) += (2 * (strains[i] * strains[j]) - divergences[i] * pressures[j] -
                                    pressures[i] * divergences[j]) *
                                   values.JxW(q);
        }
      cell->get_dof_indices(indices);
      constraints.distribute_local_to_global(cell_matrix, Vector<double>(n), indices, matrix, rhs);
    }
}

unsigned int
Step14::solve()
{
  PreconditionSaddlePoint<2> preconditioner;
  preconditioner.initialize(dof_handler, constraints, matrix);
  preconditioner.make_consistent(rhs);

  // Room for 100 vectors, and the preconditioner on the right.
  using Solver = SolverGMRES<BlockVector<double>>;
  ReductionControl control(100, 0, 1e-8);
  Solver(control, Solver::AdditionalData(100, true)).solve(matrix, solution, rhs, preconditioner);
  constraints.distribute(solution);
  return control.last_step();
}

double
Step14::report(const unsigned int n_iterations) const
{
  std::vector<Point<2>> line;
  for (unsigned int k = 0; k <= 1000; ++k)
    line.emplace_back(0.5, k / 1000.);
  const std::vector<double> u     = VEMVectorTools::point_values(dof_handler, solution, line, 0);
  const auto                least = std::min_element(u.begin(), u.end());
  std::printf("%5u %7u + %5u %10u %10.5f at y = %.3f\n",
              mesh.n_active_cells(),
              static_cast<unsigned int>(solution.block(0).size()),
              static_cast<unsigned int>(solution.block(1).size()),
              n_iterations,
              *least,
              line[least - u.begin()][1]);
  return *least;
}

void
Step14::write() const
{
  using namespace DataComponentInterpretation;
  VEMDataOut<2> data_out;
  data_out.attach_dof_handler(dof_handler);
  data_out.add_data_vector(
    solution,
    {"velocity", "velocity", "pressure"},
    VEMDataOut<2>::type_dof_data,
    {component_is_part_of_vector, component_is_part_of_vector, component_is_scalar});
  data_out.build_patches();
  std::ofstream out("solution.vtu");
  data_out.write_vtu(out);
}

int
main(int argc, char **argv)
{
  const unsigned int                     degree = argc > 1 ? std::stoi(argv[1]) : 3;
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv);

  std::printf("cells   velocity, pressure  iterations  least u_x\n");
  double least = 0;
  for (const unsigned int n_cells : {100, 400, 1600})
    {
      Step14 problem(n_cells, degree);
      problem.assemble();
      least = problem.report(problem.solve());
      problem.write();
    }
  AssertThrow(std::abs(least + 0.20776) < 1e-4, ExcMessage("That is not the known velocity."));
}
