// PreconditionPMG is symmetric and positive.

#include "tests.h"

void
symmetry()
{
  for (const unsigned int kind : {0, 1, 2})
    {
      Mesh mesh;
      if (kind == 0)
        PolygonalGridGenerator::distorted(mesh, Family::jenga, 3, 4);
      else
        PolygonalGridGenerator::voronoi(mesh, kind == 1 ? 60 : 2000);
      Handler dofs(mesh);
      distribute_random_degrees(dofs, 1, 3);
      const WaveSolution             wave;
      const DiffusionEquation<2>     equation = poisson(mesh, wave, wave);
      AffineConstraints<double>      constraints;
      TrilinosWrappers::SparseMatrix matrix;
      TrilinosVector u = random_vector(dofs, 1), v = random_vector(dofs, 2), bu, bv = v;
      VEMMatrixTools::make_constraints(dofs, equation, constraints);
      VEMMatrixTools::assemble(dofs, equation, constraints, matrix, bu);
      PreconditionPMG<2> preconditioner;
      preconditioner.initialize(dofs, constraints, matrix);
      preconditioner.vmult(bu, u);
      preconditioner.vmult(bv, v);
      check(u * bu > 0, "the preconditioner is positive");
      check_close(v * bu, u * bv, 1e-12 * (u * bu), "the mixed product");
      print(dofs.n_dofs(), " DoFs: log10 of (u, Bu) is ", decimals(std::log10(u * bu), 1));
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, symmetry);
}
