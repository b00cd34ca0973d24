#ifndef dealvem_examples_benchmark_petsc_solver_h
#define dealvem_examples_benchmark_petsc_solver_h

#include <dealvem/lac/condensed_system.h>

#ifdef DEAL_II_WITH_PETSC
#  include <petscksp.h>

#  include "lac/matrix_rows.h"
#  include "measurements.h"

/// Solve a condensed system with the solver that @p choose and the command line set up. Copying the
/// matrix to PETSc is not timed.
template <int dim>
typename dealvem::CondensedSystem<dim>::VectorType
solve_by_petsc(const dealvem::CondensedSystem<dim> &system,
               const std::function<void(KSP)>      &choose,
               Figures                             &figures)
{
  std::vector<PetscInt> starts = {0}, columns;
  std::vector<double>   values;
  {
    dealii::TrilinosWrappers::SparseMatrix entries;
    system.copy_matrix(entries);
    const dealvem::internal::MatrixRows rows(entries);
    columns.reserve(entries.n_nonzero_elements());
    values.reserve(entries.n_nonzero_elements());
    for (unsigned int i = 0; i < entries.m(); ++i)
      {
        columns.insert(columns.end(), rows[i].columns, rows[i].columns + rows[i].size);
        values.insert(values.end(), rows[i].values, rows[i].values + rows[i].size);
        starts.push_back(static_cast<PetscInt>(columns.size()));
      }
  }
  typename dealvem::CondensedSystem<dim>::VectorType rhs = system.get_rhs(), solution;
  system.initialize_vector(solution);

  const auto n      = static_cast<PetscInt>(rhs.size());
  Mat        matrix = nullptr;
  Vec        b = nullptr, x = nullptr;
  KSP        solver = nullptr;
  MatCreateSeqAIJWithArrays(
    PETSC_COMM_SELF, n, n, starts.data(), columns.data(), values.data(), &matrix);
  VecCreateSeqWithArray(PETSC_COMM_SELF, 1, n, rhs.begin(), &b);
  VecCreateSeqWithArray(PETSC_COMM_SELF, 1, n, solution.begin(), &x);
  KSPCreate(PETSC_COMM_SELF, &solver);
  KSPSetOperators(solver, matrix, matrix);
  KSPSetNormType(solver, KSP_NORM_UNPRECONDITIONED);
  KSPSetTolerances(solver, tolerance, 0, PETSC_DEFAULT, 1000);
  choose(solver);
  KSPSetFromOptions(solver);
  figures["setup"] = seconds([&] { KSPSetUp(solver); });
  figures["solve"] = seconds([&] { KSPSolve(solver, b, x); });

  PetscInt           n_iterations = 0;
  KSPConvergedReason reason       = KSP_CONVERGED_ITERATING;
  KSPGetIterationNumber(solver, &n_iterations);
  KSPGetConvergedReason(solver, &reason);
  KSPDestroy(&solver);
  VecDestroy(&x);
  VecDestroy(&b);
  MatDestroy(&matrix);
  AssertThrow(reason > 0, dealii::ExcMessage("PETSc's solver has not converged."));
  figures["iterations"] = n_iterations;
  return solution;
}
#endif

#endif
