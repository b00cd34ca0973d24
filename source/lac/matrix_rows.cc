#include <deal.II/lac/petsc_matrix_base.h>

#include "dofs/public_numbering.h"
#include "lac/matrix_rows.h"
#include "parallel/collective.h"
#include "parallel/index_sets.h"

namespace dealvem
{
  using namespace dealii;

  ConstMatrixView::ConstMatrixView(const SparseMatrix<double> &matrix)
    : source(&matrix)
    , n_rows(matrix.empty() ? 0 : matrix.m())
    , n_columns(matrix.empty() ? 0 : matrix.n())
  {}

  ConstMatrixView::ConstMatrixView(const SparseMatrix<float> &matrix)
    : source(&matrix)
    , n_rows(matrix.empty() ? 0 : matrix.m())
    , n_columns(matrix.empty() ? 0 : matrix.n())
  {}

  ConstMatrixView::ConstMatrixView(const TrilinosWrappers::SparseMatrix &matrix)
    : source(&matrix)
    , n_rows(matrix.m())
    , n_columns(matrix.n())
  {}

#ifdef DEAL_II_WITH_PETSC
  ConstMatrixView::ConstMatrixView(const PETScWrappers::MatrixBase &matrix)
    : source(&matrix)
    , n_rows(matrix.m())
    , n_columns(matrix.n())
  {}
#endif
} // namespace dealvem

namespace dealvem::internal
{
  namespace
  {
    constexpr const char *foreign_rows_message =
      "The matrix must be compressed, and have the rows locally_owned_dofs().";

    template <typename Number, typename Index>
    void
    read_serial_row(const SparseMatrix<Number> &matrix,
                    const DoFIndex              row,
                    const DoFIndex              first_column,
                    SparseRows<Index>          &rows)
    {
      for (auto entry = matrix.begin(row), end = matrix.end(row); entry != end; ++entry)
        rows.add(first_column + entry->column(), entry->value());
    }

    /// Whether the matrix has a row for each owned DoF, in their order.
    bool
    has_rows_in_order(const TrilinosWrappers::SparseMatrix &matrix, const IndexSet &owned)
    {
      return is_finished(matrix) && owned_rows(matrix) == owned;
    }
  } // namespace

  void
  MatrixRows::read_row(const ConstMatrixView &matrix,
                       const DoFIndex         row,
                       const DoFIndex         first_column,
                       GlobalRows            &rows)
  {
    if (matrix.n_columns == 0)
      return;
    if (const auto *serial = std::get_if<const SparseMatrix<double> *>(&matrix.source))
      return read_serial_row(**serial, row, first_column, rows);
    if (const auto *serial = std::get_if<const SparseMatrix<float> *>(&matrix.source))
      return read_serial_row(**serial, row, first_column, rows);
    if (const auto *trilinos = std::get_if<const TrilinosWrappers::SparseMatrix *>(&matrix.source))
      return require(is_finished(**trilinos) &&
                       read_trilinos_row(**trilinos, row, first_column, rows),
                     foreign_rows_message);
#ifdef DEAL_II_WITH_PETSC
    if (const auto *petsc = std::get_if<const PETScWrappers::MatrixBase *>(&matrix.source))
      {
        PetscBool          is_assembled = PETSC_FALSE;
        PetscInt           size         = 0;
        const PetscInt    *columns      = nullptr;
        const PetscScalar *values       = nullptr;
        MatAssembled(**petsc, &is_assembled);
        require(is_assembled == PETSC_TRUE && (*petsc)->in_local_range(row) &&
                  MatGetRow(**petsc, row, &size, &columns, &values) == 0,
                foreign_rows_message);
        for (PetscInt k = 0; k < size; ++k)
          rows.add(first_column + columns[k], PetscRealPart(values[k]));
        MatRestoreRow(**petsc, row, &size, &columns, &values);
        return;
      }
#endif
    DoFIndex place = row;
    for (const std::vector<ConstMatrixView> &blocks : matrix.blocks)
      {
        const DoFIndex height =
          std::max_element(blocks.begin(), blocks.end(), [](const auto &a, const auto &b) {
            return a.n_rows < b.n_rows;
          })->n_rows;
        for (DoFIndex j = 0, first = first_column; j < blocks.size() && place < height;
             first += blocks[j++].n_columns)
          read_row(blocks[j], place, first, rows);
        if (place < height)
          return;
        place -= height;
      }
  }

  MatrixRows::MatrixRows(const DoFStorage &dofs, const ConstMatrixView &matrix)
    : layout(dofs.partitioner)
  {
    const MPI_Comm         comm   = dofs.mesh->communicator;
    const ConstMatrixView &leaf   = matrix.blocks.empty() ? matrix : matrix.blocks[0][0];
    const auto            *serial = std::get_if<const SparseMatrix<double> *>(&leaf.source);
    require(
      number_of_ranks(comm) == 1 ||
        (serial == nullptr && !std::holds_alternative<const SparseMatrix<float> *>(leaf.source)),
      "A dealii::SparseMatrix serves one rank only. Use a Trilinos matrix.");
    require(matrix.n_rows == dofs.owned.size() && matrix.n_columns == matrix.n_rows,
            "The matrix has ",
            matrix.n_rows,
            " rows, but there are ",
            dofs.owned.size(),
            " DoFs. Set it up and assemble it after distribute_dofs().");

    const auto *trilinos = std::get_if<const TrilinosWrappers::SparseMatrix *>(&matrix.source);
    if (trilinos != nullptr && !dofs.renumbering)
      {
        require(!on_any_rank(comm, !has_rows_in_order(**trilinos, dofs.owned)),
                foreign_rows_message);
        view(**trilinos);
      }
    else if (serial != nullptr && matrix.blocks.empty() && !dofs.renumbering)
      {
        serial_matrix = *serial;
        column_dofs.resize(matrix.n_columns);
        std::iota(column_dofs.begin(), column_dofs.end(), 0);
      }
    else
      {
        GlobalRows rows;
        collectively(comm, [&] {
          for (const DoFIndex dof : dofs.owned)
            {
              read_row(matrix, dofs.public_index(dof), 0, rows);
              rows.close_row();
            }
        });
        make_native(dofs, {rows.columns.data(), rows.columns.size()});
        own         = DistributedMatrix(rows, *layout);
        column_dofs = own.global_columns();
      }
  }

  MatrixRows::MatrixRows(const TrilinosWrappers::SparseMatrix &matrix)
    : layout(consecutive_layout(matrix.get_mpi_communicator(), matrix.local_size()))
  {
    require(!on_any_rank(matrix.get_mpi_communicator(),
                         matrix.m() != matrix.n() ||
                           !has_rows_in_order(matrix, layout->locally_owned_range())),
            "The matrix must be square and compressed, with one range of rows on each rank.");
    view(matrix);
  }

  MatrixRows::MatrixRows(DistributedMatrix matrix)
    : layout(matrix.layout)
    , column_dofs(matrix.global_columns())
    , own(std::move(matrix))
  {}

  void
  MatrixRows::view(const TrilinosWrappers::SparseMatrix &matrix)
  {
    if (std::optional<std::vector<DoFIndex>> columns = viewable_columns(matrix))
      {
        trilinos_matrix = &matrix;
        column_dofs     = std::move(*columns);
        return;
      }
    GlobalRows rows;
    for (const DoFIndex row : layout->locally_owned_range())
      {
        read_trilinos_row(matrix, row, 0, rows);
        rows.close_row();
      }
    own         = DistributedMatrix(rows, *layout);
    column_dofs = own.global_columns();
  }

  MatrixRows::Row
  MatrixRows::operator[](const unsigned int row) const
  {
    if (trilinos_matrix != nullptr)
      return view_row(*trilinos_matrix, row);
    if (serial_matrix == nullptr)
      return {static_cast<unsigned int>(own.starts[row + 1] - own.starts[row]),
              own.columns.data() + own.starts[row],
              own.values.data() + own.starts[row]};
    thread_local SparseRows<unsigned int> buffer;
    buffer.columns.clear();
    buffer.values.clear();
    read_serial_row(*serial_matrix, row, 0, buffer);
    return {static_cast<unsigned int>(buffer.columns.size()),
            buffer.columns.data(),
            buffer.values.data()};
  }

  DistributedMatrix
  MatrixRows::copy() const
  {
    GlobalRows rows;
    for (unsigned int i = 0; i < layout->locally_owned_size(); ++i)
      {
        const Row row = (*this)[i];
        for (unsigned int k = 0; k < row.size; ++k)
          rows.add(column_dofs[row.columns[k]], row.values[k]);
        rows.close_row();
      }
    return {rows, *layout};
  }

  void
  MatrixRows::fetch_mirrors()
  {
    const IndexSet &owned = layout->locally_owned_range();
    row_columns.assign(layout->locally_owned_size(), invalid_index);
    for (unsigned int j = 0; j < column_dofs.size(); ++j)
      if (layout->in_local_range(column_dofs[j]))
        row_columns[layout->global_to_local(column_dofs[j])] = j;
    ghost_layout = partitioner_with(owned, column_dofs, layout->get_mpi_communicator());
    ghost_rows   = fetch_rows(*ghost_layout, [&](const unsigned int i, GlobalRows &rows) {
      const Row row = (*this)[i];
      for (unsigned int k = 0; k < row.size; ++k)
        rows.add(column_dofs[row.columns[k]], row.values[k]);
    });
  }

  double
  MatrixRows::mirror(const unsigned int row, const unsigned int column) const
  {
    if (serial_matrix != nullptr)
      return serial_matrix->el(column, row);
    const unsigned int other = ghost_layout->global_to_local(column_dofs[column]);
    if (other < row_columns.size())
      {
        const Row           entries = (*this)[other];
        const unsigned int *found =
          std::lower_bound(entries.columns, entries.columns + entries.size, row_columns[row]);
        return found != entries.columns + entries.size && *found == row_columns[row] ?
                 entries.values[found - entries.columns] :
                 0;
      }
    for (std::size_t k = ghost_rows.starts[other - row_columns.size()];
         k < ghost_rows.starts[other - row_columns.size() + 1];
         ++k)
      if (ghost_rows.columns[k] == layout->local_to_global(row))
        return ghost_rows.values[k];
    return 0;
  }
} // namespace dealvem::internal
