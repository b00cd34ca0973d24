#ifndef dealvem_tests_multigrid_paper_problem_h
#define dealvem_tests_multigrid_paper_problem_h

#include <deque>

#include "tests.h"

inline const Functions::ZeroFunction<2> zero;
inline const ScalarFunction load([](const Point<2> &x) { return 1 + x[0] * std::exp(x[1]); });

inline FE_VEM<2>
paper_element(const unsigned int degree)
{
  return FE_VEM<2>(degree, 1, {Moments::orthonormal, Stabilization::dof_by_dof});
}

inline void
assemble_level(const Handler                  &dofs,
               AffineConstraints<double>      &constraints,
               TrilinosWrappers::SparseMatrix &matrix)
{
  const DiffusionEquation<2> equation = poisson(dofs.get_triangulation(), load, zero);
  TrilinosVector             rhs;
  VEMMatrixTools::make_constraints(dofs, equation, constraints);
  VEMMatrixTools::assemble(dofs, equation, constraints, matrix, rhs);
}

inline Spectrum
spectrum_of(const Mesh &mesh, const FE_VEM<2> &fe)
{
  Handler dofs(mesh);
  dofs.distribute_dofs(fe);
  AffineConstraints<double>      constraints;
  TrilinosWrappers::SparseMatrix matrix;
  assemble_level(dofs, constraints, matrix);
  return compute_spectrum(matrix, constraints);
}

#endif
