#ifndef dealvem_tests_trilinos_helpers_h
#define dealvem_tests_trilinos_helpers_h

// Ways around what deal.II's wrappers of Tpetra lack.

#include <deal.II/lac/block_sparsity_pattern.h>
#include <deal.II/lac/sparsity_tools.h>
#include <deal.II/lac/trilinos_block_sparse_matrix.h>
#include <deal.II/lac/trilinos_solver.h>

#include "lac/matrix_rows.h"
#include "lac/sparse/sparse_factor.h"
#include "parallel/local_entries.h"
#include "tests.h"

/// Call `operation(result, source)` on copies of a LinearAlgebra::distributed::Vector.
template <typename VectorType, typename Operation>
VectorType
in_trilinos(const VectorType &source, const Operation &operation)
{
  using dealvem::internal::local_entries;
  TrilinosVector from(source.locally_owned_elements(), source.get_mpi_communicator()), to(from);
  std::copy_n(source.begin(), source.locally_owned_size(), local_entries(from));
  operation(to, from);
  VectorType result(source);
  std::copy_n(local_entries(to), source.locally_owned_size(), result.begin());
  return result;
}

template <typename VectorType>
VectorType
product_of(const TrilinosWrappers::SparseMatrix &matrix, const VectorType &vector)
{
  return in_trilinos(
    vector, [&](TrilinosVector &product, const TrilinosVector &x) { matrix.vmult(product, x); });
}

template <typename VectorType>
VectorType
direct_solution(const TrilinosWrappers::SparseMatrix &matrix, const VectorType &rhs)
{
  return in_trilinos(rhs, [&](TrilinosVector &x, const TrilinosVector &b) {
#ifdef DEALVEM_TRILINOS_IS_TPETRA
    // On several ranks, SolverDirect with Amesos2 13.2 returns a wrong solution.
    dealvem::internal::DistributedMatrix rows = dealvem::internal::MatrixRows(matrix).copy();
    rows.is_symmetric                         = false;
    dealvem::internal::SparseFactor(rows, 2).vmult(x, b);
#else
    SolverControl control;
    TrilinosWrappers::SolverDirect(control).solve(matrix, x, b);
#endif
  });
}

/// With Tpetra, a block matrix cannot be made from Trilinos's own pattern.
template <int dim>
void
initialize_blocks(const PolygonalDoFHandler<dim>             &dofs,
                  const AffineConstraints<double>            &constraints,
                  const bool                                  keep_constrained_dofs,
                  const std::vector<types::global_dof_index> &sizes,
                  TrilinosWrappers::BlockSparseMatrix        &matrix)
{
  // These include the masters of periodic constraints.
  const IndexSet             &rows     = constraints.get_local_lines();
  const std::vector<IndexSet> owned    = dofs.locally_owned_dofs().split_by_block(sizes),
                              relevant = rows.split_by_block(sizes);
#ifdef DEALVEM_TRILINOS_IS_TPETRA
  BlockDynamicSparsityPattern pattern(relevant);
  PolygonalDoFTools::make_sparsity_pattern(dofs, pattern, constraints, keep_constrained_dofs);
  SparsityTools::distribute_sparsity_pattern(
    pattern, dofs.locally_owned_dofs(), dofs.get_communicator(), rows);
  matrix.reinit(owned, pattern, dofs.get_communicator());
#else
  TrilinosWrappers::BlockSparsityPattern pattern(owned, owned, relevant, dofs.get_communicator());
  PolygonalDoFTools::make_sparsity_pattern(dofs, pattern, constraints, keep_constrained_dofs);
  pattern.compress();
  matrix.reinit(pattern);
#endif
}

#endif
