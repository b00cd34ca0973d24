// Eigenvalues and condition numbers are those of an independent implementation.

#include <deal.II/lac/identity_matrix.h>

#include "multigrid/paper_problem.h"
#include "tests.h"

void
spectra()
{
  Mesh mesh;
  for (const auto &row : read_table("spectrum.tsv"))

    {
      PolygonalGridIn::read(mesh, TEST_DATA "/" + row[0]);
      const Spectrum spectrum =
        spectrum_of(mesh,
                    FE_VEM<2>(std::stoi(row[2]),
                              1,
                              {row[1] == "scaled" ? Moments::scaled : Moments::orthonormal,
                               Stabilization::dof_by_dof}));
      check_close(
        spectrum.largest_eigenvalue / std::stod(row[3]), 1, 1e-3, "the eigenvalue's ratio");
      check_close(
        spectrum.condition_number() / std::stod(row[4]), 1, 1e-3, "the condition number's ratio");
      print(row[0],
            ", ",
            row[1],
            ", degree ",
            row[2],
            ": log10 of the largest eigenvalue ",
            log10_of(spectrum.largest_eigenvalue),
            ", of the condition number ",
            log10_of(spectrum.condition_number()));
    }
  const auto condition = [&](const unsigned int degree, const Moments moments) {
    return spectrum_of(mesh, FE_VEM<2>(degree, 1, {moments, Stabilization::dof_by_dof}))
      .condition_number();
  };
  check_below(condition(8, Moments::orthonormal),
              256 * condition(2, Moments::orthonormal),
              "the orthonormal condition number");
  for (unsigned int degree = 2; degree < 8; ++degree)
    check_below(20 * condition(degree, Moments::monomial),
                condition(degree + 1, Moments::monomial),
                "20 times the monomial condition number");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, spectra);
}
