#include <deal.II/base/thread_local_storage.h>
#include <deal.II/lac/trilinos_index_access.h>

#include "base/errors.h"
#include "lac/matrix_splitting.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    template <typename Matrix>
    void
    require_matrix_size(const DoFStorage &dofs, const Matrix &matrix, const bool empty)
    {
      require(!empty && matrix.m() == dofs.owned.size() && matrix.n() == matrix.m(),
              "The matrix has ",
              empty ? 0 : matrix.m(),
              " rows, but there are ",
              dofs.owned.size(),
              " DoFs. Set it up and assemble it after distribute_dofs().");
    }

    class Splitter
    {
    public:
      Splitter(const MatrixRows &rows, SkeletonSystem &system)
        : rows(rows)
        , system(system)
        , first_dof(system.dofs().partitioner->local_range().first)
        , columns(rows.column_dofs.size())
        , flag_starts(system.n_owned() + 1)
        , n_unclaimed(system.n_owned())
      {
        for (unsigned int j = 0; j < columns.size(); ++j)
          columns[j] = std::min(system.local_index(rows.column_dofs[j]), system.n_local());
        for (unsigned int i = 0; i < system.n_owned(); ++i)
          flag_starts[i + 1] = flag_starts[i] + rows[i].size;
        claimed.reinit(flag_starts.back());
        std::fill_n(claimed.data(), claimed.size(), false);
      }

      void
      fill_cells()
      {
        Threads::ThreadLocalStorage<std::vector<unsigned int>> all_positions;
        system.cells.for_each_chunk([&](const unsigned int *begin, const unsigned int *end) {
          std::vector<unsigned int> &positions = all_positions.get();
          positions.resize(system.n_local() + 1, invalid_index);
          Dense matrix, work;
          for (const unsigned int *cell = begin; cell != end; ++cell)
            {
              const unsigned int n     = system.cells.indices().size(*cell),
                                 m     = system.n_moments(*cell),
                                 *list = system.cells.indices().begin(*cell);
              matrix.set_zero(n + m, n + m);
              for (unsigned int i = 0; i < n; ++i)
                positions[list[i]] = i;
              for (unsigned int i = 0; i < n; ++i)
                if (list[i] < system.n_owned())
                  claim_entries(list[i], positions, matrix);
              read_moment_rows(*cell, positions, matrix);
              for (unsigned int i = 0; i < n; ++i)
                positions[list[i]] = invalid_index;
              system.eliminate_moments(*cell, matrix, work);
            }
        });
      }

      /// A row's unclaimed entries become the first column of a matrix of their own.
      void
      fill_rest()
      {
        IndexLists          lists;
        std::vector<double> values;
        for (unsigned int i = 0; i < system.n_owned(); ++i)
          if (n_unclaimed[i] > 0)
            {
              lists.indices.push_back(i);
              values.push_back(0);
              const MatrixRows::Row row = rows[i];
              for (int k = 0; k < row.size; ++k)
                if (is_open(i, row, k))
                  {
                    lists.indices.push_back(columns[row.columns[k]]);
                    values.push_back(row.values[k]);
                  }
              lists.close_list();
            }
        std::vector<unsigned int> order(lists.n_lists());
        std::iota(order.begin(), order.end(), 0);
        system.rest.reinit(std::move(lists), order, system.n_local());
        Dense matrix;
        system.rest.for_each_cell_in_order([&](const unsigned int block) {
          const IndexLists &blocks = system.rest.indices();
          matrix.set_zero(blocks.size(block), blocks.size(block));
          for (unsigned int k = 0; k < matrix.m(); ++k)
            matrix(k, 0) = values[blocks.offsets[block] + k];
          system.rest.store(block, matrix);
        });
      }

      std::vector<double>
      constrained_diagonal() const
      {
        std::vector<double> diagonal;
        for (const unsigned int i : system.constrained)
          {
            const MatrixRows::Row row = rows[i];
            diagonal.push_back(1);
            for (int k = 0; k < row.size; ++k)
              if (row.values[k] != 0)
                {
                  require(columns[row.columns[k]] == i,
                          "Row ",
                          first_dof + i,
                          " is constrained but has entries off the diagonal. Assemble the matrix "
                          "through distribute_local_to_global() of the same constraints.");
                  diagonal.back() = row.values[k];
                }
          }
        return diagonal;
      }

    private:
      bool
      is_open(const unsigned int i, const MatrixRows::Row &row, const int k) const
      {
        return rows.column_dofs[row.columns[k]] <= first_dof + i &&
               columns[row.columns[k]] < system.n_local() && !claimed[flag_starts[i] + k] &&
               row.values[k] != 0;
      }

      void
      claim_entries(const unsigned int i, const std::vector<unsigned int> &positions, Dense &matrix)
      {
        const MatrixRows::Row row    = rows[i];
        unsigned int          n_open = 0;
        for (int k = 0; k < row.size; ++k)
          if (is_open(i, row, k))
            {
              const unsigned int position = positions[columns[row.columns[k]]];
              if (position == invalid_index)
                ++n_open;
              else
                {
                  matrix(std::max(position, positions[i]), std::min(position, positions[i])) =
                    row.values[k];
                  claimed[flag_starts[i] + k] = true;
                }
            }
        n_unclaimed[i] = n_open;
      }

      void
      read_moment_rows(const unsigned int               cell,
                       const std::vector<unsigned int> &positions,
                       Dense                           &matrix) const
      {
        const unsigned int n = system.cells.indices().size(cell), m = system.n_moments(cell),
                           first = system.moment_starts[cell];
        for (unsigned int a = 0; a < m; ++a)
          {
            const MatrixRows::Row row = rows[first + a];
            for (int k = 0; k < row.size; ++k)
              {
                const DoFIndex dof = rows.column_dofs[row.columns[k]];
                if (const DoFIndex position = dof - first_dof - first < m ?
                                                n + (dof - first_dof - first) :
                                                positions[columns[row.columns[k]]];
                    position != invalid_index)
                  matrix(n + a, position) = row.values[k];
                else
                  require(row.values[k] == 0,
                          "The matrix couples the moment ",
                          first_dof + first + a,
                          " to DoF ",
                          dof,
                          ", which is constrained or outside its cell. Assemble it cell by cell, "
                          "through these constraints.");
              }
          }
      }

      const MatrixRows &rows;
      SkeletonSystem   &system;
      DoFIndex          first_dof;
      /// The skeleton's local index of each column, or n_local() for a moment.
      std::vector<unsigned int> columns;
      std::vector<std::size_t>  flag_starts;
      LargeArray<bool>          claimed;
      std::vector<unsigned int> n_unclaimed;
    };
  } // namespace

  MatrixRows::MatrixRows(const DoFStorage &dofs, const TrilinosWrappers::SparseMatrix &matrix)
    : MatrixRows(matrix.trilinos_matrix())
  {
    require_matrix_size(dofs, matrix, false);
    require(!on_any_rank(dofs.mesh->communicator,
                         !trilinos_matrix->Filled() ||
                           matrix.locally_owned_range_indices() != dofs.owned),
            "The matrix must be compressed, and have the rows locally_owned_dofs().");
  }

  MatrixRows::MatrixRows(const Epetra_CrsMatrix &matrix)
    : trilinos_matrix(&matrix)
  {
    if (matrix.Filled())
      {
        const auto *dofs = TrilinosWrappers::my_global_elements(matrix.ColMap());
        column_dofs.assign(dofs, dofs + matrix.NumMyCols());
      }
  }

  MatrixRows::MatrixRows(const DoFStorage &dofs, const SparseMatrix<double> &matrix)
    : serial_matrix(&matrix)
  {
    require(number_of_ranks(dofs.mesh->communicator) == 1,
            "A dealii::SparseMatrix serves one rank only. Use a Trilinos matrix.");
    require_matrix_size(dofs, matrix, matrix.empty());
    column_dofs.resize(matrix.n());
    std::iota(column_dofs.begin(), column_dofs.end(), 0);
  }

  MatrixRows::Row
  MatrixRows::operator[](const unsigned int row) const
  {
    if (trilinos_matrix != nullptr)
      {
        int     size = 0, *columns = nullptr;
        double *values = nullptr;
        trilinos_matrix->ExtractMyRowView(static_cast<int>(row), size, values, columns);
        return {size, columns, values};
      }
    thread_local std::vector<int>    columns;
    thread_local std::vector<double> values;
    columns.clear();
    values.clear();
    for (auto entry = serial_matrix->begin(row), end = serial_matrix->end(row); entry != end;
         ++entry)
      {
        columns.push_back(static_cast<int>(entry->column()));
        values.push_back(entry->value());
      }
    return {static_cast<int>(columns.size()), columns.data(), values.data()};
  }

  std::vector<double>
  split_matrix(const MatrixRows &rows, SkeletonSystem &system)
  {
    system.check();
    std::vector<double> diagonal;
    collectively(system.dofs().mesh->communicator, [&] {
      Splitter splitter(rows, system);
      diagonal = splitter.constrained_diagonal();
      splitter.fill_cells();
      splitter.fill_rest();
    });
    return diagonal;
  }
} // namespace dealvem::internal
