#ifndef dealvem_lac_sparse_trilinos_matrices_h
#define dealvem_lac_sparse_trilinos_matrices_h

#include <deal.II/lac/trilinos_sparse_matrix.h>

#include "lac/sparse/distributed_matrix.h"

class Epetra_CrsMatrix;

namespace dealvem::internal
{
  // With DEALVEM_WITH_EPETRA these reach into Epetra's arrays. Without, they go through deal.II's
  // wrappers entry by entry, which is slower.

  /// A row with local columns.
  struct RowView
  {
    unsigned int        size;
    const unsigned int *columns;
    const double       *values;
  };

  /// The global index of each local column, if view_row() is possible.
  std::optional<std::vector<DoFIndex>>
  viewable_columns(const dealii::TrilinosWrappers::SparseMatrix &matrix);

  RowView
  view_row(const dealii::TrilinosWrappers::SparseMatrix &matrix, unsigned int local_row);

  /// `locally_owned_range_indices()`, which Tpetra gets wrong on a rank without rows.
  dealii::IndexSet
  owned_rows(const dealii::TrilinosWrappers::SparseMatrix &matrix);

  /// Whether no entries wait for `compress()`.
  bool
  is_finished(const dealii::TrilinosWrappers::SparseMatrix &matrix);

  /// Append a @p row, with its columns counted from @p first_column. False if this rank does not
  /// have it.
  bool
  read_trilinos_row(const dealii::TrilinosWrappers::SparseMatrix &matrix,
                    DoFIndex                                      row,
                    DoFIndex                                      first_column,
                    GlobalRows                                   &rows);

  /// For a square matrix with sorted rows. Collective.
  void
  copy_to_trilinos(const DistributedMatrix &from, dealii::TrilinosWrappers::SparseMatrix &to);

  /// The same. It exists with DEALVEM_WITH_EPETRA only.
  std::unique_ptr<Epetra_CrsMatrix>
  to_epetra(const DistributedMatrix &matrix);
} // namespace dealvem::internal

#endif
