#include "lac/sparse/distributed_matrix.h"
#include "lac/sparse/row_building.h"
#include "parallel/collective.h"
#include "parallel/index_sets.h"
#include "parallel/parallel_loop.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// The owned indices of @p owners, and as ghosts the others among @p needed.
    std::shared_ptr<const Partitioner>
    layout_with(const Partitioner &owners, const LargeVector<DoFIndex> &needed)
    {
      std::vector<DoFIndex> ghosts;
      std::copy_if(needed.begin(),
                   needed.end(),
                   std::back_inserter(ghosts),
                   [&](const DoFIndex index) { return !owners.in_local_range(index); });
      return partitioner_with(
        owners.locally_owned_range(), std::move(ghosts), owners.get_mpi_communicator());
    }

    /// Four terms at a time, of which those beyond the row count as zero. Most rows of a
    /// prolongation take one such step, so no branch is mispredicted at their ends.
    inline double
    row_product(const DistributedMatrix &matrix, const std::size_t i, const double *src)
    {
      static constexpr std::array<double, 8> masks = {1, 1, 1, 1, 0, 0, 0, 0};
      const auto term = [&, values = matrix.values.data(), columns = matrix.columns.data()](
                          const std::size_t k) { return values[k] * src[columns[k]]; };
      std::array<double, 4> sums = {};
      std::size_t           k    = matrix.starts[i];
      const std::size_t     end  = matrix.starts[i + 1];
      for (; k + 4 < end; k += 4)
#pragma GCC unroll 4
        for (std::size_t lane = 0; lane < 4; ++lane)
          sums[lane] += term(k + lane);
      if (k + 4 <= matrix.values.size())
#pragma GCC unroll 4
        for (std::size_t lane = 0; lane < 4; ++lane)
          sums[lane] += masks[4 - (end - k) + lane] * term(k + lane);
      else
        for (; k < end; ++k)
          sums[0] += term(k);
      return (sums[0] + sums[1]) + (sums[2] + sums[3]);
    }

    template <typename Assignment>
    void
    sum_along_rows(const DistributedMatrix &matrix, const double *src, const Assignment &assign)
    {
      parallel_ranges(matrix.n_rows(), 2048, [&](const std::size_t begin, const std::size_t end) {
        for (std::size_t i = begin; i < end; ++i)
          assign(i, row_product(matrix, i, src));
      });
    }

  } // namespace

  DistributedMatrix::DistributedMatrix(const GlobalRows &rows, const Partitioner &column_owners)
    : layout(layout_with(column_owners, rows.columns))
  {
    fill_rows(*this, rows.n_rows(), n_local_columns(), [&](const unsigned int i, RowSums &row) {
      for (std::size_t k = rows.starts[i]; k < rows.starts[i + 1]; ++k)
        row.add(layout->global_to_local(rows.columns[k]), rows.values[k]);
      std::sort(row.begin(), row.end());
    });
  }

  std::vector<DoFIndex>
  DistributedMatrix::global_columns() const
  {
    std::vector<DoFIndex> global(layout->locally_owned_size());
    std::iota(global.begin(), global.end(), layout->local_range().first);
    for (const DoFIndex ghost : layout->ghost_indices())
      global.push_back(ghost);
    return global;
  }

  std::vector<double>
  DistributedMatrix::diagonal() const
  {
    std::vector<double> entries(n_rows());
    parallel_loop(n_rows(), 0, [&](const unsigned int i, int) {
      for (std::size_t k = starts[i]; k < starts[i + 1]; ++k)
        if (columns[k] == i)
          entries[i] = values[k];
    });
    return entries;
  }

  const double *
  DistributedMatrix::with_ghosts(const double *owned) const
  {
    if (layout->n_mpi_processes() == 1)
      return owned;
    if (ghosted.get_partitioner() != layout)
      ghosted.reinit(layout);
    std::copy_n(owned, layout->locally_owned_size(), ghosted.begin());
    ghosted.update_ghost_values();
    return ghosted.begin();
  }

  void
  DistributedMatrix::vmult(double *dst, const double *src) const
  {
    sum_along_rows(
      *this, with_ghosts(src), [dst](const std::size_t i, const double sum) { dst[i] = sum; });
  }

  void
  DistributedMatrix::vmult_add(double *dst, const double *src) const
  {
    sum_along_rows(
      *this, with_ghosts(src), [dst](const std::size_t i, const double sum) { dst[i] += sum; });
  }

  void
  DistributedMatrix::Tvmult_add(double *dst, const double *src) const
  {
    if (!sweep)
      sweep = column_sweep(n_rows(), starts.data(), columns.data(), n_local_columns());
    const bool has_ranks = layout->n_mpi_processes() > 1;
    if (has_ranks && ghosted.get_partitioner() != layout)
      ghosted.reinit(layout);
    if (has_ranks)
      ghosted = 0.;
    sweep->run([&, sums = has_ranks ? ghosted.begin() : dst](const ColumnSweep::Range rows,
                                                             const ColumnSweep::Range own) {
      for (unsigned int i = rows.begin; i < rows.end; ++i)
        {
          const double factor = src[i];
          for (std::size_t k = starts[i]; k < starts[i + 1]; ++k)
            if (own.contains(columns[k]))
              sums[columns[k]] += values[k] * factor;
        }
    });
    if (!has_ranks)
      return;
    ghosted.compress(VectorOperation::add);
    std::transform(ghosted.begin(), ghosted.end(), dst, dst, std::plus<>());
  }

  std::shared_ptr<const Partitioner>
  consecutive_layout(const MPI_Comm comm, const unsigned int n)
  {
    IndexSet       owned(Utilities::MPI::sum<DoFIndex>(n, comm));
    const DoFIndex first = sum_below(comm, n);
    owned.add_range(first, first + n);
    return partitioner_with(owned, {}, comm);
  }

  GlobalRows
  fetch_rows(const Partitioner &wanted, const std::function<void(unsigned int, GlobalRows &)> &copy)
  {
    std::map<unsigned int, Bytes> messages;
    auto                          range = wanted.import_indices().begin();
    for (const auto &[rank, n] : wanted.import_targets())
      {
        GlobalRows rows;
        for (; rows.n_rows() < n; ++range)
          for (unsigned int i = range->first; i < range->second; ++i)
            {
              copy(i, rows);
              rows.close_row();
            }
        pack(messages[rank], std::vector(rows.starts.begin() + 1, rows.starts.end()));
        pack(messages[rank], rows.columns);
        pack(messages[rank], rows.values);
      }
    GlobalRows rows;
    for (const auto &message : exchange_bytes(wanted.get_mpi_communicator(), messages))
      {
        Unpacker          in(message.second);
        const std::size_t n_before = rows.starts.size();
        in.append_to(rows.starts);
        for (std::size_t i = n_before; i < rows.starts.size(); ++i)
          rows.starts[i] += rows.columns.size();
        in.append_to(rows.columns);
        in.append_to(rows.values);
      }
    return rows;
  }

  GlobalRows
  fetch_rows(const Partitioner &wanted, const DistributedMatrix &matrix)
  {
    const std::vector<DoFIndex> global = matrix.global_columns();
    return fetch_rows(
      wanted, [&](const unsigned int i, GlobalRows &rows) { copy_row(matrix, i, global, rows); });
  }

  DistributedMatrix
  transpose(const DistributedMatrix &matrix, const Partitioner &row_owners)
  {
    DistributedMatrix local;
    local.columns.resize(matrix.columns.size());
    local.values.resize(matrix.columns.size());
    local.starts =
      sort_by_columns(matrix.n_rows(),
                      matrix.starts.data(),
                      matrix.columns.data(),
                      matrix.n_local_columns(),
                      [&](const std::size_t place, const unsigned int i, const std::size_t k) {
                        local.columns[place] = i;
                        local.values[place]  = matrix.values[k];
                      });
    local.layout = layout_with(row_owners, {});
    if (row_owners.n_mpi_processes() == 1)
      return local;

    struct Entry
    {
      DoFIndex row, column;
      double   value;
    };

    const Partitioner                         &layout = *matrix.layout;
    const std::vector<DoFIndex>                global = local.global_columns();
    std::map<unsigned int, std::vector<Entry>> messages;
    unsigned int                               row = layout.locally_owned_size();
    for (const auto &[rank, n] : layout.ghost_targets())
      for (const unsigned int end = row + n; row < end; ++row)
        for (std::size_t k = local.starts[row]; k < local.starts[row + 1]; ++k)
          messages[rank].push_back(
            {layout.local_to_global(row), global[local.columns[k]], local.values[k]});
    std::vector<Entry> received;
    for (const auto &message : send_to_ranks(matrix.communicator(), messages))
      received.insert(received.end(), message.second.begin(), message.second.end());
    std::sort(received.begin(), received.end(), [](const Entry &a, const Entry &b) {
      return a.row < b.row;
    });

    GlobalRows rows;
    auto       next = received.begin();
    for (unsigned int i = 0; i < layout.locally_owned_size(); ++i)
      {
        copy_row(local, i, global, rows);
        for (; next != received.end() && next->row == layout.local_to_global(i); ++next)
          rows.add(next->column, next->value);
        rows.close_row();
      }
    return {rows, row_owners};
  }

  DistributedMatrix
  multiply(const DistributedMatrix                            &a,
           const DistributedMatrix                            &b,
           const std::function<void(unsigned int, RowSums &)> &finish)
  {
    GrowingColumns columns(b.layout);

    SparseRows<unsigned int> ghost_rows;
    if (a.layout->n_mpi_processes() > 1)
      {
        GlobalRows fetched = fetch_rows(*a.layout, b);
        for (const DoFIndex column : fetched.columns)
          ghost_rows.columns.push_back(columns.local(column));
        ghost_rows.starts = std::move(fetched.starts);
        ghost_rows.values = std::move(fetched.values);
      }
    DistributedMatrix product;
    fill_rows(product,
              a.n_rows(),
              columns.size(),
              [&, n_owned = b.n_rows()](const unsigned int i, RowSums &row) {
                for (std::size_t k = a.starts[i]; k < a.starts[i + 1]; ++k)
                  if (const unsigned int j = a.columns[k]; j < n_owned)
                    row.add_row(b, j, a.values[k]);
                  else
                    row.add_row(ghost_rows, j - n_owned, a.values[k]);
                if (finish)
                  finish(i, row);
              });
    columns.lay_out(product);
    return product;
  }

  DistributedMatrix
  mean_of(const DistributedMatrix &a, const DistributedMatrix &b)
  {
    const std::vector<DoFIndex> of_a = a.global_columns(), of_b = b.global_columns();
    GlobalRows                  rows;
    for (unsigned int i = 0; i < a.n_rows(); ++i)
      {
        copy_row(a, i, of_a, rows, 0.5);
        copy_row(b, i, of_b, rows, 0.5);
        rows.close_row();
      }
    return {rows, *a.layout};
  }
} // namespace dealvem::internal
