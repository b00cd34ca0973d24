// The errors in space are those of an independent implementation.

#include "solid_problems.h"

void
test()
{
  const SolidWave u;
  Solid           mesh(MPI_COMM_WORLD);
  for (const std::vector<std::string> &row : read_table("errors3.tsv"))
    {
      PolygonalGridIn::read(mesh, TEST_DATA "/" + row[0]);
      SolidHandler dofs(mesh);
      dofs.distribute_dofs(
        FE_VEM<3>(std::stoi(row[2]),
                  1,
                  {Moments::scaled,
                   row[1] == "weighted" ? Stabilization::weighted : Stabilization::dof_by_dof}));
      const Solved solved = solve_and_compare(dofs, poisson(mesh, u.rhs, u), u);
      check(dofs.n_dofs() == std::stoul(row[3]), "the number of DoFs");
      check_close(solved.l2 / std::stod(row[4]), 1, 1e-3, "the L2 error over the table's");
      check_close(solved.h1 / std::stod(row[5]), 1, 1e-3, "the H1 error over the table's");
      print(row[0],
            ", ",
            row[1],
            ", degree ",
            row[2],
            ": ",
            log10_of(solved.l2),
            ' ',
            log10_of(solved.h1));
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
