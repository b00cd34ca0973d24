#ifndef dealvem_lac_matrix_rows_h
#define dealvem_lac_matrix_rows_h

#include <dealvem/lac/matrix_view.h>

#include "lac/sparse/trilinos_matrices.h"

namespace dealvem::internal
{
  /// Read access to the owned rows of an assembled matrix, in the native numbering. It is copied
  /// only if it must be. Columns are local indices.
  class MatrixRows
  {
  public:
    using Row = RowView;

    /// Throws unless the matrix fits the handler. Collective.
    MatrixRows(const DoFStorage &dofs, const ConstMatrixView &matrix);

    /// For a compressed square matrix with one range of rows on each rank.
    explicit MatrixRows(const dealii::TrilinosWrappers::SparseMatrix &matrix);

    explicit MatrixRows(DistributedMatrix matrix);

    /// Valid until this thread's next call.
    Row
    operator[](unsigned int row) const;

    /// Collective.
    DistributedMatrix
    copy() const;

    /// Needed once before mirror(). Collective.
    void
    fetch_mirrors();

    /// The entry that lies opposite to the one in this owned @p row and @p column.
    double
    mirror(unsigned int row, unsigned int column) const;

    /// Has the rows.
    std::shared_ptr<const Partitioner> layout;

    /// The DoF of each column.
    std::vector<DoFIndex> column_dofs;

  private:
    void
    view(const dealii::TrilinosWrappers::SparseMatrix &matrix);

    /// Append one @p row of a @p matrix, whose columns start at @p first_column.
    static void
    read_row(const ConstMatrixView &matrix, DoFIndex row, DoFIndex first_column, GlobalRows &rows);

    const dealii::TrilinosWrappers::SparseMatrix *trilinos_matrix = nullptr;
    const dealii::SparseMatrix<double>           *serial_matrix   = nullptr;
    DistributedMatrix                             own;

    /// The local column of each row, and the rows of the ghost columns.
    std::vector<unsigned int>          row_columns;
    std::shared_ptr<const Partitioner> ghost_layout;
    GlobalRows                         ghost_rows;
  };
} // namespace dealvem::internal

#endif
