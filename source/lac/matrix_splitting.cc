#include <deal.II/base/thread_local_storage.h>

#include "base/errors.h"
#include "lac/matrix_splitting.h"
#include "lac/symmetry.h"
#include "parallel/collective.h"
#include "parallel/index_sets.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// Add the rows of the skeleton that have only their diagonal entry to @p found, and mark their
    /// columns.
    std::vector<bool>
    find_cleared_rows(const MatrixRows &rows, const SkeletonSystem &system, DiagonalRows &found)
    {
      const IndexSet   &owned = rows.layout->locally_owned_range();
      DistributedVector marks(
        owned, with_indices(owned, rows.column_dofs), rows.layout->get_mpi_communicator());
      for (unsigned int i = 0; i < system.n_owned(); ++i)
        {
          const MatrixRows::Row row        = rows[i];
          const DoFIndex        dof        = rows.layout->local_to_global(i);
          const auto            is_nonzero = [](const double value) { return value != 0; };
          const double         *entry = std::find_if(row.values, row.values + row.size, is_nonzero);
          if (std::count_if(entry, row.values + row.size, is_nonzero) == 1 &&
              rows.column_dofs[row.columns[entry - row.values]] == dof &&
              !system.constraints->is_constrained(dof))
            {
              found.emplace_back(i, *entry);
              marks.local_element(i) = 1;
            }
        }
      marks.update_ghost_values();
      std::vector<bool> is_cleared(rows.column_dofs.size());
      for (std::size_t j = 0; j < is_cleared.size(); ++j)
        is_cleared[j] = std::as_const(marks)(rows.column_dofs[j]) != 0;
      return is_cleared;
    }

    class Splitter
    {
    public:
      Splitter(const MatrixRows        &rows,
               const bool               is_symmetric,
               const std::vector<bool> &is_cleared,
               SkeletonSystem          &system)
        : rows(rows)
        , is_symmetric(is_symmetric)
        , is_cleared(is_cleared)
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
        is_cleared_row.resize(system.dofs().own().n);
        for (unsigned int j = 0; j < is_cleared.size(); ++j)
          if (is_cleared[j] && columns[j] < system.n_owned())
            is_cleared_row[columns[j]] = true;
        renew(claimed, flag_starts.back());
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
              system.eliminate_moments(*cell, matrix, is_symmetric, work);
            }
        });
      }

      /// A row's unclaimed entries become the first row and column of a matrix of their own.
      void
      fill_rest()
      {
        IndexLists        lists;
        std::vector<Pair> values;
        for (unsigned int i = 0; i < system.n_owned(); ++i)
          if (n_unclaimed[i] > 0)
            {
              lists.indices.push_back(i);
              values.emplace_back();
              const MatrixRows::Row row = rows[i];
              for (unsigned int k = 0; k < row.size; ++k)
                if (is_open(i, row, k))
                  {
                    lists.indices.push_back(columns[row.columns[k]]);
                    values.push_back(pair_at(i, row, k));
                  }
              lists.close_list();
            }
        std::vector<unsigned int> order(lists.n_lists());
        std::iota(order.begin(), order.end(), 0);
        system.rest.reinit(std::move(lists), order, system.n_local());
        Dense matrix;
        for (const unsigned int block : order)
          {
            const IndexLists &blocks = system.rest.indices();
            matrix.set_zero(blocks.size(block), blocks.size(block));
            for (unsigned int k = 0; k < matrix.m(); ++k)
              std::tie(matrix(0, k), matrix(k, 0)) = values[blocks.offsets[block] + k];
            if (is_symmetric)
              system.rest.store(block, matrix);
            else
              system.rest.store_nonsymmetric(block, matrix);
          }
      }

      void
      add_constrained_rows(DiagonalRows &diagonal) const
      {
        for (const unsigned int i : system.constrained)
          {
            const MatrixRows::Row row = rows[i];
            diagonal.emplace_back(i, 1.);
            for (unsigned int k = 0; k < row.size; ++k)
              if (row.values[k] != 0)
                {
                  require(columns[row.columns[k]] == i,
                          "Row ",
                          system.dofs().public_index(first_dof + i),
                          " is constrained but has entries off the diagonal. Assemble the matrix "
                          "through distribute_local_to_global() of the same constraints.");
                  diagonal.back().second = row.values[k];
                }
          }
      }

    private:
      /// An entry, and the one opposite to it.
      using Pair = std::pair<double, double>;

      Pair
      pair_at(const unsigned int i, const MatrixRows::Row &row, const unsigned int k) const
      {
        if (is_cleared.empty() || rows.column_dofs[row.columns[k]] == first_dof + i)
          return {row.values[k], row.values[k]};
        if (is_cleared[row.columns[k]] || is_cleared_row[i])
          return {0, 0};
        return {row.values[k], is_symmetric ? row.values[k] : rows.mirror(i, row.columns[k])};
      }

      bool
      is_open(const unsigned int i, const MatrixRows::Row &row, const unsigned int k) const
      {
        return rows.column_dofs[row.columns[k]] <= first_dof + i &&
               columns[row.columns[k]] < system.n_local() && !claimed[flag_starts[i] + k] &&
               (is_cleared.empty() ? row.values[k] != 0 : pair_at(i, row, k) != Pair());
      }

      void
      claim_entries(const unsigned int i, const std::vector<unsigned int> &positions, Dense &matrix)
      {
        const MatrixRows::Row row    = rows[i];
        unsigned int          n_open = 0;
        for (unsigned int k = 0; k < row.size; ++k)
          if (is_open(i, row, k))
            {
              const unsigned int position = positions[columns[row.columns[k]]];
              if (position == invalid_index)
                ++n_open;
              else
                {
                  std::tie(matrix(positions[i], position), matrix(position, positions[i])) =
                    pair_at(i, row, k);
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
            for (unsigned int k = 0; k < row.size; ++k)
              {
                const DoFIndex dof = rows.column_dofs[row.columns[k]];
                if (const DoFIndex position = dof - first_dof - first < m ?
                                                n + (dof - first_dof - first) :
                                                positions[columns[row.columns[k]]];
                    position != invalid_index)
                  std::tie(matrix(n + a, position), matrix(position, n + a)) =
                    pair_at(first + a, row, k);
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
      bool              is_symmetric;
      /// Empty if the whole matrix is symmetric.
      const std::vector<bool> &is_cleared;
      std::vector<bool>        is_cleared_row;
      SkeletonSystem          &system;
      DoFIndex                 first_dof;
      /// The skeleton's local index of each column, or n_local() for a moment.
      std::vector<unsigned int> columns;
      std::vector<std::size_t>  flag_starts;
      LargeVector<std::uint8_t> claimed;
      std::vector<unsigned int> n_unclaimed;
    };
  } // namespace

  DiagonalRows
  split_matrix(MatrixRows &rows, SkeletonSystem &system)
  {
    system.check();
    const MPI_Comm    comm = system.dofs().mesh->communicator;
    DiagonalRows      diagonal;
    std::vector<bool> is_cleared;
    bool              is_symmetric = !on_any_rank(comm, find_asymmetry(rows).has_value());
    if (!is_symmetric)
      {
        is_cleared   = find_cleared_rows(rows, system, diagonal);
        is_symmetric = !on_any_rank(comm, find_asymmetry(rows, is_cleared).has_value());
      }
    if (!is_symmetric)
      rows.fetch_mirrors();

    system.start_elimination();
    collectively(comm, [&] {
      Splitter splitter(rows, is_symmetric, is_cleared, system);
      splitter.add_constrained_rows(diagonal);
      splitter.fill_cells();
      splitter.fill_rest();
    });
    system.finish_elimination();
    return diagonal;
  }
} // namespace dealvem::internal
