// Step 3: a p-multigrid by hand, from deal.II's own parts and MGTransferVEM.
//
// Sample runs:
//   build/step-3

#include <deal.II/lac/solver_cg.h>
#include <deal.II/lac/trilinos_precondition.h>
#include <deal.II/multigrid/mg_coarse.h>
#include <deal.II/multigrid/mg_matrix.h>
#include <deal.II/multigrid/mg_smoother.h>

#include <dealvem/grid/grid_generator.h>
#include <dealvem/multigrid/mg_transfer_vem.h>
#include <dealvem/numerics/data_out.h>
#include <dealvem/numerics/matrix_tools.h>

#include <deque>
#include <iostream>

using namespace dealii;
using namespace dealvem;

class Step3
{
public:
  explicit Step3(const unsigned int n_cells)
  {
    PolygonalGridGenerator::voronoi(mesh, n_cells);
  }

  void
  run();

private:
  using VectorType = TrilinosWrappers::MPI::Vector;
  using MatrixType = TrilinosWrappers::SparseMatrix;

  void
  setup_levels();
  unsigned int
  solve();

  // Level l has the degree degrees[l].
  const std::vector<unsigned int> degrees = {1, 2, 4};
  const unsigned int              finest  = degrees.size() - 1;

  PolygonalTriangulation<2> mesh;
  // A handler cannot be moved, and a deque never moves its elements.
  std::deque<PolygonalDoFHandler<2>>       dof_handlers;
  MGLevelObject<AffineConstraints<double>> constraints{0, finest};
  MGLevelObject<MatrixType>                matrices{0, finest};
  MGTransferVEM<2, VectorType>             transfer;
  VectorType                               solution, system_rhs;
};

// Each level is the same mesh with another degree, and has its own assembled matrix.
void
Step3::setup_levels()
{
  // The built-in equation stands for the assembly loop of step 1.
  const Functions::ConstantFunction<2> one(1), zero(0);
  DiffusionEquation<2>                 equation;
  equation.rhs          = &one;
  equation.dirichlet[0] = &zero;

  std::vector<MGTransferVEM<2, VectorType>::Level> levels;
  for (unsigned int level = 0; level <= finest; ++level)
    {
      dof_handlers.emplace_back(mesh).distribute_dofs(FE_VEM<2>(degrees[level]));
      VEMMatrixTools::make_constraints(dof_handlers[level], equation, constraints[level]);

      // The finest level comes last, so its right-hand side is the one that stays.
      VEMMatrixTools::assemble(
        dof_handlers[level], equation, constraints[level], matrices[level], system_rhs);
      levels.push_back({dof_handlers[level], constraints[level]});
    }

  // The moments that a coarse level lacks come from Π∇. So a polynomial, and above all a
  // constant, is the same function on each level.
  transfer.build(levels, TransferRule::projection);
  transfer.initialize_vector(finest, solution);
}

unsigned int
Step3::solve()
{
  // deal.II's Multigrid asks for level matrices, a smoother, a coarse solver and a transfer.
  const mg::Matrix<VectorType> mg_matrix(matrices);

  // Two symmetric sweeps before the coarse correction and two after keep the cycle symmetric.
  MGSmootherPrecondition<MatrixType, TrilinosWrappers::PreconditionSSOR, VectorType> smoother(2);
  smoother.initialize(matrices);

  // Degree 1 is an ordinary low-order problem, on which algebraic multigrid does well.
  TrilinosWrappers::PreconditionAMG amg;
  amg.initialize(matrices[0]);
  ReductionControl     coarse_control(100, 0, 1e-10);
  SolverCG<VectorType> coarse_cg(coarse_control);
  const MGCoarseGridIterativeSolver<VectorType,
                                    SolverCG<VectorType>,
                                    MatrixType,
                                    TrilinosWrappers::PreconditionAMG>
    coarse(coarse_cg, matrices[0], amg);

  // PreconditionMGVEM is PreconditionMG without the DoFHandler argument.
  Multigrid<VectorType>                  multigrid(mg_matrix, coarse, transfer, smoother, smoother);
  const PreconditionMGVEM<2, VectorType> preconditioner(multigrid, transfer);

  // One V-cycle preconditions each step of CG.
  SolverControl control(100, 1e-8 * system_rhs.l2_norm());
  SolverCG<VectorType>(control).solve(matrices[finest], solution, system_rhs, preconditioner);
  constraints[finest].distribute(solution);
  return control.last_step();
}

void
Step3::run()
{
  setup_levels();
  const unsigned int n_iterations = solve();
  std::cout << mesh.n_active_cells() << " cells, " << solution.size() << " DoFs: " << n_iterations
            << " iterations, energy " << solution * system_rhs << '\n';

  VEMDataOut<2> data_out;
  data_out.attach_dof_handler(dof_handlers[finest]);
  data_out.add_data_vector(solution, "solution");
  data_out.write("solution-" + std::to_string(mesh.n_active_cells()) + ".vtu");
  // The energy of the exact solution comes from its Fourier series.
  AssertThrow(n_iterations <= 15 && std::abs(solution * system_rhs - 0.03514425) < 1e-6,
              ExcMessage("The count or the energy is off."));
}

int
main(int argc, char **argv)
{
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv);
  for (const unsigned int n_cells : {64, 256, 1024, 4096})
    Step3(n_cells).run();
}
