#include "lac/sparse/row_building.h"
#include "lac/sparse/sparse_assembly.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// Cell matrices, row by row of their sum.
    class RowsOfCells
    {
    public:
      RowsOfCells(const CellMatrices              &all,
                  const unsigned int               n_indices,
                  const std::vector<std::uint8_t> *selected)
        : matrices(&all)
      {
        if (all.indices().indices.empty())
          return;
        if (selected != nullptr || all.has_low_rank_forms())
          copy_dense(n_indices, selected);
        const IndexLists &lists = matrices->indices();
        renew(rows, lists.indices.size());
        starts = sort_by_columns(
          lists.n_lists(),
          lists.offsets.data(),
          lists.indices.data(),
          n_indices,
          [&](const std::size_t place, const unsigned int cell, const std::size_t k) {
            rows[place] = {cell, static_cast<unsigned int>(k - lists.offsets[cell])};
          });
      }

      /// Call `visit(column, term)`.
      template <typename Visitor>
      void
      for_each_term(const unsigned int i, const Visitor &visit) const
      {
        if (!starts.empty())
          for (std::size_t k = starts[i]; k < starts[i + 1]; ++k)
            matrices->for_each_in_row(rows[k].cell, rows[k].row, visit);
      }

    private:
      struct CellRow
      {
        unsigned int cell, row;
      };

      void
      copy_dense(const unsigned int n_indices, const std::vector<std::uint8_t> *selected)
      {
        const CellMatrices       &all = *std::exchange(matrices, &copy);
        std::vector<unsigned int> places(n_indices);
        for (unsigned int i = 0; i < n_indices; ++i)
          places[i] = selected == nullptr || (*selected)[i] != 0 ? i : invalid_index;
        copy.reinit(all.indices().part(places), all.order(), n_indices);
        copy.store_parts(all, places, [](unsigned int, const Dense &) { return false; });
      }

      const CellMatrices      *matrices;
      CellMatrices             copy;
      LargeVector<std::size_t> starts;
      LargeVector<CellRow>     rows;
    };

    struct Entry
    {
      DoFIndex row, column;
      double   value;
    };

    /// Send the rows of ghost indices to their owners. What arrives is sorted by rows, and has
    /// local indices.
    std::vector<Entry>
    exchange_ghost_rows(const RowsOfCells &cells,
                        const RowsOfCells &rest,
                        const Partitioner &layout,
                        GrowingColumns    &columns)
    {
      std::map<unsigned int, std::vector<Entry>> messages;
      unsigned int                               i = layout.locally_owned_size();
      for (const auto &target : layout.ghost_targets())
        for (const unsigned int end = i + target.second; i < end; ++i)
          for (const RowsOfCells *part : {&cells, &rest})
            part->for_each_term(
              i, [&, row = layout.local_to_global(i)](const unsigned int j, const double term) {
                messages[target.first].push_back({row, layout.local_to_global(j), term});
              });
      std::vector<Entry> received;
      for (const auto &message : send_to_ranks(layout.get_mpi_communicator(), messages))
        for (const Entry &entry : message.second)
          received.push_back(
            {layout.global_to_local(entry.row), columns.local(entry.column), entry.value});
      std::stable_sort(received.begin(), received.end(), [](const Entry &a, const Entry &b) {
        return a.row < b.row;
      });
      return received;
    }

    void
    sort_rows(DistributedMatrix &matrix)
    {
      parallel_loop(matrix.n_rows(),
                    std::vector<std::pair<unsigned int, double>>(),
                    [&](const unsigned int i, auto &row) {
                      row.clear();
                      for (std::size_t k = matrix.starts[i]; k < matrix.starts[i + 1]; ++k)
                        row.emplace_back(matrix.columns[k], matrix.values[k]);
                      std::sort(row.begin(), row.end(), [](const auto &a, const auto &b) {
                        return a.first < b.first;
                      });
                      for (std::size_t k = 0; k < row.size(); ++k)
                        std::tie(matrix.columns[matrix.starts[i] + k],
                                 matrix.values[matrix.starts[i] + k]) = row[k];
                    });
    }
  } // namespace

  DistributedMatrix
  skeleton_matrix(const CellOperator              &system,
                  const std::vector<std::uint8_t> *selected,
                  const RowOrder                   order)
  {
    const RowsOfCells cells(system.cells, system.n_local(), selected),
      rest(system.rest, system.n_local(), selected);
    GrowingColumns           columns(system.partitioner);
    const std::vector<Entry> received =
      exchange_ghost_rows(cells, rest, *system.partitioner, columns);
    DistributedMatrix matrix;
    fill_rows(matrix, system.n_owned(), columns.size(), [&](const unsigned int i, RowSums &row) {
      for (const RowsOfCells *part : {&cells, &rest})
        part->for_each_term(i,
                            [&row](const unsigned int j, const double term) { row.add(j, term); });
      for (auto entry = std::partition_point(
             received.begin(), received.end(), [i](const Entry &other) { return other.row < i; });
           entry != received.end() && entry->row == i;
           ++entry)
        row.add(entry->column, entry->value);
      if (row.begin() == row.end())
        row.add(i, 1);
    });
    columns.lay_out(matrix);
    if (order == RowOrder::ascending)
      sort_rows(matrix);
    matrix.is_symmetric = system.is_symmetric;
    return matrix;
  }
} // namespace dealvem::internal
