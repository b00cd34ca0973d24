// When one rank's rows are not symmetric, all ranks throw. If not, this test hangs.

#include "parallel/last_rank.h"
#include "tests.h"

void
a_matrix_that_is_not_symmetric()
{
  Setup s;
  for (const double unit : {1., 1e-20})
    {
      const Functions::ConstantFunction<2> coefficient(unit);
      DiffusionEquation<2>                 equation;
      equation.reaction = equation.diffusion = &coefficient;
      TrilinosWrappers::SparseMatrix matrix;
      TrilinosVector                 rhs;
      VEMMatrixTools::assemble(s.dofs, equation, s.none, matrix, rhs);
      PreconditionPMG<2> preconditioner;
      preconditioner.initialize(s.dofs, s.none, matrix);
      std::vector<types::global_dof_index> indices;
      s.dofs.begin_active()->get_dof_indices(indices);
      matrix.add(indices.back(), indices[0], is_last_rank() ? 1e-5 * unit : 0.);
      matrix.compress(VectorOperation::add);
      preconditioner.refresh(matrix);
      TrilinosVector plain = rhs, transposed = rhs;
      preconditioner.vmult(plain, rhs = 1.);
      preconditioner.Tvmult(transposed, rhs);
      check((transposed -= plain).l2_norm() > 1e-12 * plain.l2_norm(),
            "the default cycle takes in the asymmetry");
      check_all("not symmetric",
                {[&] { PreconditionPublishedMG<2>().initialize(s.dofs, s.none, matrix, {}); },
                 [&] { compute_spectrum(matrix, s.none); }});
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, a_matrix_that_is_not_symmetric);
}
