#ifndef dealvem_lac_matrix_splitting_h
#define dealvem_lac_matrix_splitting_h

#include <deal.II/lac/sparse_matrix.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>

#include "lac/skeleton_system.h"

namespace dealvem::internal
{
  /// Read access to the owned rows of an assembled matrix. Columns are local indices.
  class MatrixRows
  {
  public:
    struct Row
    {
      int           size;
      const int    *columns;
      const double *values;
    };

    explicit MatrixRows(const Epetra_CrsMatrix &matrix);
    /// Both throw unless the matrix fits the handler.
    MatrixRows(const DoFStorage &dofs, const dealii::TrilinosWrappers::SparseMatrix &matrix);
    MatrixRows(const DoFStorage &dofs, const dealii::SparseMatrix<double> &matrix);

    /// Valid until this thread's next call.
    Row
    operator[](unsigned int row) const;

    /// The DoF of each column.
    std::vector<DoFIndex> column_dofs;

  private:
    const Epetra_CrsMatrix             *trilinos_matrix = nullptr;
    const dealii::SparseMatrix<double> *serial_matrix   = nullptr;
  };

  /**
   * Fill @p system from an assembled symmetric matrix. Each entry of the lower triangle goes to the
   * first cell that has both its DoFs: the pieces are not the true cell matrices, but their sum is
   * the same. Returns the diagonal entries of SkeletonSystem::constrained.
   */
  std::vector<double>
  split_matrix(const MatrixRows &rows, SkeletonSystem &system);
} // namespace dealvem::internal

#endif
