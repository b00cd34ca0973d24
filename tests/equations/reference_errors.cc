// The errors are those of an independent implementation.

#include "tests.h"

void
reference_errors()
{
  const WaveSolution exact;
  Mesh               mesh;
  for (const auto &row : read_table("errors.tsv"))
    if (row[0].rfind("generated/", 0) == 0)
      {
        PolygonalGridIn::read(mesh, TEST_DATA "/" + row[0]);
        Handler dofs(mesh);
        dofs.distribute_dofs(
          FE_VEM<2>(std::stoi(row[1]), 1, {Moments::scaled, Stabilization::dof_by_dof}));
        const Solved solved = solve_and_compare(dofs, poisson(mesh, exact.rhs, exact), exact);
        check(dofs.n_dofs() == std::stoul(row[2]), "the number of DoFs agrees");
        check_close(solved.l2,
                    std::stod(row[3]),
                    std::max(1e-3 * std::stod(row[3]), 1e-10),
                    "the L2 error of " + row[0] + ' ' + row[1]);
        check_close(solved.h1,
                    std::stod(row[4]),
                    std::max(1e-3 * std::stod(row[4]), 1e-10),
                    "the H1 error of " + row[0] + ' ' + row[1]);
        print(row[0],
              ", degree ",
              row[1],
              ": ",
              dofs.n_dofs(),
              " DoFs, log10 of the errors ",
              log10_of(solved.l2),
              " and ",
              log10_of(solved.h1));
      }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, reference_errors);
}
