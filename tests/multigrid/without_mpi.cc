// A program that has not started MPI gets an exception where Trilinos would abort.

#include <dealvem/numerics/solution_transfer.h>

#include "tests.h"

void
test()
{
  Mesh mesh;
  PolygonalGridGenerator::squares(mesh, 4);
  Handler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<2>(2));
  const Functions::ConstantFunction<2> one(1);
  const DiffusionEquation<2>           equation = poisson(mesh, one, one);
  AffineConstraints<double>            constraints;
  VEMMatrixTools::make_constraints(dofs, equation, constraints);
  CondensedSystem<2> system;
  system.reinit(dofs, constraints);
  VEMMatrixTools::assemble(equation, system);
  std::cout << "condensed unknowns: " << system.m() << std::endl;

  Vector<double>                   solution(dofs.n_dofs());
  PreconditionPMG<2>               preconditioner;
  MGTransferVEM<2, Vector<double>> transfer;
  show_refusal([&] { preconditioner.initialize(system); }, "MPI_InitFinalize");
  show_refusal([&] { preconditioner.initialize(dofs, constraints, SparseMatrix<double>()); },
               "MPI_InitFinalize");
  show_refusal(
    [&] {
      transfer.build({{dofs, constraints}, {dofs, constraints}});
    },
    "MPI_InitFinalize");
  show_refusal([&] { solve_diffusion(dofs, equation, solution); }, "MPI_InitFinalize");

  VEMVectorTools::project(dofs, constraints, one, solution);
  VEMSolutionTransfer<2>(dofs).prepare_for_serialization(solution);
  mesh.save("saved");
  mesh.load("saved");
  dofs.distribute_dofs(FE_VEM<2>(2));
  VEMSolutionTransfer<2>(dofs).deserialize(solution = 0.);
  check_close(VEMVectorTools::compute_mean_value(dofs, solution),
              1,
              1e-13,
              "projection and checkpoints need no MPI");
}

int
main(int, char **)
{
  test();
  return 0;
}
