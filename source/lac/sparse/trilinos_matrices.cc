#include <deal.II/lac/dynamic_sparsity_pattern.h>

#include <dealvem/base/compatibility.h>

#include "lac/sparse/trilinos_matrices.h"
#include "parallel/collective.h"

#ifdef DEALVEM_WITH_EPETRA
#  include <deal.II/lac/trilinos_index_access.h>

#  include <Epetra_CrsMatrix.h>
#  include <Epetra_Map.h>
#  include <Epetra_MpiComm.h>
#endif

namespace dealvem::internal
{
  using namespace dealii;

  IndexSet
  owned_rows(const TrilinosWrappers::SparseMatrix &matrix)
  {
    return matrix.local_size() == 0 ? IndexSet(matrix.m()) : matrix.locally_owned_range_indices();
  }

#ifdef DEALVEM_WITH_EPETRA
  std::optional<std::vector<DoFIndex>>
  viewable_columns(const TrilinosWrappers::SparseMatrix &matrix)
  {
    const auto *first = TrilinosWrappers::my_global_elements(matrix.trilinos_matrix().ColMap());
    return std::vector<DoFIndex>(first, first + matrix.trilinos_matrix().NumMyCols());
  }

  RowView
  view_row(const TrilinosWrappers::SparseMatrix &matrix, const unsigned int local_row)
  {
    int     size = 0, *columns = nullptr;
    double *values = nullptr;
    matrix.trilinos_matrix().ExtractMyRowView(static_cast<int>(local_row), size, values, columns);
    return {
      static_cast<unsigned int>(size), reinterpret_cast<const unsigned int *>(columns), values};
  }

  bool
  is_finished(const TrilinosWrappers::SparseMatrix &matrix)
  {
    return matrix.trilinos_matrix().Filled();
  }

  bool
  read_trilinos_row(const TrilinosWrappers::SparseMatrix &matrix,
                    const DoFIndex                        row,
                    const DoFIndex                        first_column,
                    GlobalRows                           &rows)
  {
    const int local =
      matrix.trilinos_matrix().LRID(static_cast<TrilinosWrappers::types::int_type>(row));
    const RowView entries = local >= 0 ? view_row(matrix, local) : RowView();
    for (unsigned int k = 0; k < entries.size; ++k)
      rows.add(first_column + TrilinosWrappers::global_column_index(matrix.trilinos_matrix(),
                                                                    entries.columns[k]),
               entries.values[k]);
    return local >= 0;
  }

  void
  copy_to_trilinos(const DistributedMatrix &from, TrilinosWrappers::SparseMatrix &to)
  {
    to.reinit(*to_epetra(from));
  }

  std::unique_ptr<Epetra_CrsMatrix>
  to_epetra(const DistributedMatrix &matrix)
  {
    require_mpi("A sparse matrix");
    require_on_all_ranks(
      matrix.communicator(),
      matrix.values.size() <= std::numeric_limits<int>::max(),
      "The sparse matrix has more than 2^31 entries on one rank. Use more ranks.");
    using TrilinosIndex                     = TrilinosWrappers::types::int_type;
    const std::vector<DoFIndex>      global = matrix.global_columns();
    const std::vector<TrilinosIndex> columns(global.begin(), global.end());
    const Epetra_MpiComm             comm(matrix.communicator());
    const Epetra_Map                 row_map(static_cast<TrilinosIndex>(matrix.layout->size()),
                             static_cast<int>(matrix.n_rows()),
                             0,
                             comm);
    const Epetra_Map                 column_map(
      TrilinosIndex(-1), static_cast<int>(columns.size()), columns.data(), 0, comm);
    auto result = std::make_unique<Epetra_CrsMatrix>(Copy, row_map, column_map, 0);

    // The compressed rows are written in place, which is several times faster than inserting them.
    const auto fill = [](Epetra_IntSerialDenseVector &to, const auto &from) {
      to.Size(static_cast<int>(from.size()));
      std::copy(from.begin(), from.end(), to.Values());
    };
    fill(result->ExpertExtractIndexOffset(), matrix.starts);
    fill(result->ExpertExtractIndices(), matrix.columns);
    double *&values = result->ExpertExtractValues();
    delete[] values;
    values = new double[matrix.values.size()];
    std::copy(matrix.values.begin(), matrix.values.end(), values);
    result->ExpertStaticFillComplete(row_map, row_map);
    return result;
  }
#else
  std::optional<std::vector<DoFIndex>>
  viewable_columns(const TrilinosWrappers::SparseMatrix & /*matrix*/)
  {
    return std::nullopt;
  }

  RowView
  view_row(const TrilinosWrappers::SparseMatrix & /*matrix*/, unsigned int /*local_row*/)
  {
    fail("deal.II's wrappers give no view of a matrix's row.");
  }

  bool
  is_finished(const TrilinosWrappers::SparseMatrix &matrix)
  {
    return matrix.is_compressed();
  }

  // end(row), and a step beyond a row, search for the next row that has entries. So the entries are
  // counted.
  bool
  read_trilinos_row(const TrilinosWrappers::SparseMatrix &matrix,
                    const DoFIndex                        row,
                    const DoFIndex                        first_column,
                    GlobalRows                           &rows)
  {
    // in_local_range() knows only the first and the last row, and there may be gaps.
#  ifdef DEALVEM_TRILINOS_IS_TPETRA
    if (!matrix.trilinos_matrix().getRowMap()->isNodeGlobalElement(row))
      return false;
#  endif
    if (matrix.local_size() == 0 || !matrix.in_local_range(row))
      return false;
    const unsigned int n = matrix.row_length(row);
    if (n == 0)
      return trilinos_is_tpetra ||
             matrix.local_range().second - matrix.local_range().first == matrix.local_size() ||
             owned_rows(matrix).is_element(row);
    auto entry = matrix.begin(row);
    for (unsigned int k = 0; k < n; ++k)
      {
        if (k > 0)
          ++entry;
        rows.add(first_column + entry->column(), entry->value());
      }
    return true;
  }

  void
  copy_to_trilinos(const DistributedMatrix &from, TrilinosWrappers::SparseMatrix &to)
  {
    require_mpi("A sparse matrix");
    const IndexSet             &owned  = from.layout->locally_owned_range();
    const std::vector<DoFIndex> global = from.global_columns();
    std::vector<DoFIndex>       columns;
    const auto                  columns_of = [&](const unsigned int i) {
      columns.clear();
      for (std::size_t k = from.starts[i]; k < from.starts[i + 1]; ++k)
        columns.push_back(global[from.columns[k]]);
    };
    DynamicSparsityPattern pattern(owned.size(), owned.size(), owned);
    for (unsigned int i = 0; i < from.n_rows(); ++i)
      {
        columns_of(i);
        pattern.add_entries(global[i], columns.begin(), columns.end());
      }
    to.reinit(owned, owned, pattern, from.communicator());
    for (unsigned int i = 0; i < from.n_rows(); ++i)
      {
        columns_of(i);
        to.set(
          global[i], columns.size(), columns.data(), from.values.data() + from.starts[i], false);
      }
    to.compress(VectorOperation::insert);
  }
#endif
} // namespace dealvem::internal
