#include "base/errors.h"
#include "lac/sparse_assembly.h"
#include "parallel/collective.h"
#include "parallel/index_sets.h"
#include "parallel/parallel_loop.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {

    /// One row of one block.
    struct BlockRow
    {
      const unsigned int *columns;
      const double       *values;
      unsigned int        size;
    };

    template <typename Visitor>
    void
    for_each_block_row(const std::vector<DenseBlocks> &sets, const Visitor &visit)
    {
      for (const DenseBlocks &set : sets)
        {
          const double *values = set.values.data();
          for (unsigned int block = 0; block < set.lists.n_lists(); ++block)
            for (unsigned int i = 0, n = set.lists.size(block); i < n; ++i, values += n)
              visit(set.lists.begin(block)[i], BlockRow{set.lists.begin(block), values, n});
        }
    }

    struct Entry
    {
      DoFIndex row, column;
      double   value;
    };

    /// Send the rows of ghost indices to their owners.
    std::vector<Entry>
    exchange_ghost_rows(const std::vector<DenseBlocks> &sets, const Partitioner &layout)
    {
      std::vector<unsigned int> owners;
      for (const auto &[rank, n] : layout.ghost_targets())
        owners.resize(owners.size() + n, rank);
      std::map<unsigned int, std::vector<Entry>> messages;
      if (!owners.empty())
        for_each_block_row(sets, [&](const unsigned int i, const BlockRow &row) {
          for (unsigned int k = 0; k < row.size && i >= layout.locally_owned_size(); ++k)
            messages[owners[i - layout.locally_owned_size()]].push_back(
              {layout.local_to_global(i), layout.local_to_global(row.columns[k]), row.values[k]});
        });
      std::vector<Entry> received;
      for (const auto &message : send_to_ranks(layout.get_mpi_communicator(), messages))
        received.insert(received.end(), message.second.begin(), message.second.end());
      return received;
    }

    /// The block rows that make up each owned row, with the columns of a partitioner: owned, then
    /// sorted ghosts.
    struct RowParts
    {
      RowParts(std::vector<DenseBlocks> &sets, const Partitioner &layout)
        : n_rows(layout.locally_owned_size())
        , received(exchange_ghost_rows(sets, layout))
        , starts(n_rows + 1)
      {
        const DoFIndex first = layout.local_range().first;
        for (const DoFIndex ghost : layout.ghost_indices())
          ghosts.push_back(ghost);
        for (const Entry &entry : received)
          if (!layout.in_local_range(entry.column))
            ghosts.push_back(entry.column);
        std::sort(ghosts.begin(), ghosts.end());
        ghosts.erase(std::unique(ghosts.begin(), ghosts.end()), ghosts.end());
        const auto column_of = [&](const DoFIndex index) -> unsigned int {
          return layout.in_local_range(index) ?
                   index - first :
                   n_rows +
                     (std::lower_bound(ghosts.begin(), ghosts.end(), index) - ghosts.begin());
        };
        for (DenseBlocks &set : sets)
          for (unsigned int &index : set.lists.indices)
            if (index >= n_rows)
              index = column_of(layout.local_to_global(index));
        for (const Entry &entry : received)
          received_columns.push_back(column_of(entry.column));

        const auto for_each_part = [&](const auto &visit) {
          for_each_block_row(sets, [&](const unsigned int i, const BlockRow &row) {
            if (i < n_rows)
              visit(i, row);
          });
          for (std::size_t k = 0; k < received.size(); ++k)
            visit(received[k].row - first, BlockRow{&received_columns[k], &received[k].value, 1});
        };
        for_each_part([&](const unsigned int i, const BlockRow &) { ++starts[i]; });
        std::partial_sum(starts.begin(), starts.end(), starts.begin());
        parts.reinit(starts.back());
        for_each_part([&](const unsigned int i, const BlockRow &row) { parts[--starts[i]] = row; });
      }

      unsigned int              n_rows;
      std::vector<Entry>        received;
      std::vector<unsigned int> received_columns;
      std::vector<DoFIndex>     ghosts;
      std::vector<std::size_t>  starts;
      LargeArray<BlockRow>      parts;
    };
  } // namespace

  void
  DenseBlocks::add(const std::vector<unsigned int> &block_indices, const Dense &matrix)
  {
    lists.indices.insert(lists.indices.end(), block_indices.begin(), block_indices.end());
    lists.close_list();
    for (unsigned int i = 0; i < block_indices.size(); ++i)
      values.insert(values.end(), matrix.row(i), matrix.row(i) + block_indices.size());
  }

  std::vector<DenseBlocks>
  make_blocks(const SkeletonSystem &system, const BlockMaker &make_block)
  {
    std::vector<DenseBlocks> sets;
    for (const CellMatrices *matrices : {&system.cells, &system.rest})
      {
        std::map<const unsigned int *, DenseBlocks> of_chunk;
        std::mutex                                  mutex;
        matrices->for_each_chunk([&](const unsigned int *begin, const unsigned int *end) {
          DenseBlocks blocks;
          Dense       matrix;
          for (const unsigned int *cell = begin; cell != end; ++cell)
            {
              matrices->load(*cell, matrix);
              make_block(matrices->indices().begin(*cell), matrix, blocks);
              // Growing by steps would touch twice the memory.
              if (cell == begin + 7)
                blocks.values.reserve(blocks.values.size() * (end - begin) / 6);
            }
          const std::lock_guard lock(mutex);
          of_chunk[begin] = std::move(blocks);
        });
        for (auto &chunk : of_chunk)
          sets.push_back(std::move(chunk.second));
      }
    return sets;
  }

  DistributedMatrix
  sum_blocks(std::vector<DenseBlocks> blocks, const Partitioner &layout)
  {
    const RowParts     rows(blocks, layout);
    const unsigned int n = rows.n_rows;
    DistributedMatrix  matrix;
    matrix.layout =
      std::make_shared<Partitioner>(layout.locally_owned_range(),
                                    with_indices(layout.locally_owned_range(), rows.ghosts),
                                    layout.get_mpi_communicator());
    matrix.starts.resize(n + 1);
    const std::vector<unsigned int> unseen(matrix.n_local_columns(), invalid_index);
    parallel_loop(n, unseen, [&](const unsigned int i, std::vector<unsigned int> &seen_in) {
      unsigned int size = 0;
      for (std::size_t p = rows.starts[i]; p < rows.starts[i + 1]; ++p)
        for (unsigned int k = 0; k < rows.parts[p].size; ++k)
          size += std::exchange(seen_in[rows.parts[p].columns[k]], i) != i ? 1 : 0;
      matrix.starts[i + 1] = std::max(size, 1U);
    });
    std::partial_sum(matrix.starts.begin(), matrix.starts.end(), matrix.starts.begin());
    matrix.columns.resize(matrix.starts.back());
    matrix.values.resize(matrix.starts.back());

    parallel_loop(n,
                  std::pair(unseen, std::vector<double>(unseen.size())),
                  [&](const unsigned int i, auto &scratch) {
                    auto &[seen_in, sums] = scratch;
                    unsigned int *columns = matrix.columns.data() + matrix.starts[i], size = 0;
                    for (std::size_t p = rows.starts[i]; p < rows.starts[i + 1]; ++p)
                      for (unsigned int k = 0; k < rows.parts[p].size; ++k)
                        {
                          const unsigned int j = rows.parts[p].columns[k];
                          if (std::exchange(seen_in[j], i) != i)
                            columns[size++] = j;
                          sums[j] += rows.parts[p].values[k];
                        }
                    if (size == 0)
                      sums[columns[size++] = i] = 1;
                    std::sort(columns, columns + size);
                    for (unsigned int k = 0; k < size; ++k)
                      matrix.values[matrix.starts[i] + k] = std::exchange(sums[columns[k]], 0.);
                  });
    return matrix;
  }

  DistributedMatrix
  skeleton_matrix(const SkeletonSystem &system, const std::vector<std::uint8_t> *selected)
  {
    const auto select = [&](const unsigned int *list, const Dense &matrix, DenseBlocks &blocks) {
      const auto is_selected = [&](const unsigned int i) {
        return selected == nullptr || (*selected)[list[i]] != 0;
      };
      for (unsigned int i = 0; i < matrix.m(); ++i)
        if (is_selected(i))
          {
            blocks.lists.indices.push_back(list[i]);
            for (unsigned int j = 0; j < matrix.m(); ++j)
              if (is_selected(j))
                blocks.values.push_back(matrix(i, j));
          }
      blocks.lists.close_list();
    };
    DistributedMatrix sum = sum_blocks(make_blocks(system, select), *system.partitioner);
    sum.is_symmetric      = system.is_symmetric;
    return sum;
  }
} // namespace dealvem::internal
