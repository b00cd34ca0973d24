#ifndef dealvem_lac_sparse_row_building_h
#define dealvem_lac_sparse_row_building_h

#include <numeric>
#include <unordered_map>

#include "lac/sparse/distributed_matrix.h"

namespace dealvem::internal
{
  /// Sums up the terms of one sparse row. Its range is that of the columns, in the order in which
  /// they came.
  class RowSums
  {
  public:
    explicit RowSums(const unsigned int n_columns)
      : sums(n_columns, 0.)
      , states(n_columns, State::unseen)
      , columns(n_columns + 1)
      , last(columns.data())
    {}

    RowSums(const RowSums &) = delete;

    /// Without a branch, which would be mispredicted every few terms.
    void
    add(const unsigned int column, const double value)
    {
      *last = column;
      last += static_cast<std::size_t>(std::exchange(states[column], State::seen));
      sums[column] += value;
    }

    /// Add @p factor times row @p i of some @p rows.
    void
    add_row(const SparseRows<unsigned int> &rows, const unsigned int i, const double factor)
    {
      for (std::size_t k = rows.starts[i], end = rows.starts[i + 1]; k < end; ++k)
        add(rows.columns[k], factor * rows.values[k]);
    }

    /// Of a column that has come.
    double &
    operator[](const unsigned int column)
    {
      return sums[column];
    }

    unsigned int *
    begin()
    {
      return columns.data();
    }

    unsigned int *
    end()
    {
      return last;
    }

    /// Drop the entries whose magnitude is at most @p limit.
    void
    drop_up_to(double limit);

    /// Append this row, and start the next.
    void
    move_to(SparseRows<unsigned int> &rows);

  private:
    enum class State : std::uint8_t
    {
      seen,
      unseen
    };

    LargeVector<double>       sums;
    LargeVector<State>        states;
    LargeVector<unsigned int> columns;
    unsigned int             *last;
  };

  /// Make @p n rows on all threads: `add_terms(i, row)` gives those of row i. The result does not
  /// depend on the threads.
  void
  fill_rows(SparseRows<unsigned int>                           &rows,
            unsigned int                                        n,
            unsigned int                                        n_columns,
            const std::function<void(unsigned int, RowSums &)> &add_terms);

  /// The local columns of a partitioner, and after them further ghosts as they turn up.
  class GrowingColumns
  {
  public:
    explicit GrowingColumns(std::shared_ptr<const Partitioner> start)
      : start(std::move(start))
    {}

    unsigned int
    local(DoFIndex global);

    unsigned int
    size() const
    {
      return start->locally_owned_size() + start->n_ghost_indices() + added.size();
    }

    /// Give a @p matrix with such columns its layout, in which the ghosts ascend. Collective.
    void
    lay_out(DistributedMatrix &matrix) const;

  private:
    std::shared_ptr<const Partitioner>         start;
    std::unordered_map<DoFIndex, unsigned int> added;
  };

  /// Sort the entries of compressed rows by their columns. `put(place, row, k)` is told where entry
  /// k goes, and the result is where each column starts.
  template <typename Put>
  LargeVector<std::size_t>
  sort_by_columns(const unsigned int  n_rows,
                  const std::size_t  *starts,
                  const unsigned int *columns,
                  const unsigned int  n_columns,
                  const Put          &put)
  {
    const ColumnSweep        sweep = column_sweep(n_rows, starts, columns, n_columns);
    LargeVector<std::size_t> places(n_columns + 2, 0);
    sweep.run([&](const ColumnSweep::Range rows, const ColumnSweep::Range own) {
      for (std::size_t k = starts[rows.begin], end = starts[rows.end]; k < end; ++k)
        if (own.contains(columns[k]))
          ++places[columns[k] + 2];
    });
    std::partial_sum(places.begin(), places.end(), places.begin());
    sweep.run([&](const ColumnSweep::Range rows, const ColumnSweep::Range own) {
      for (unsigned int row = rows.begin; row < rows.end; ++row)
        for (std::size_t k = starts[row], end = starts[row + 1]; k < end; ++k)
          if (own.contains(columns[k]))
            put(places[columns[k] + 1]++, row, k);
    });
    places.pop_back();
    return places;
  }
} // namespace dealvem::internal

#endif
