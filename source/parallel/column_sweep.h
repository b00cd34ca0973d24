#ifndef dealvem_parallel_column_sweep_h
#define dealvem_parallel_column_sweep_h

#include <deal.II/base/multithread_info.h>

#include "parallel/parallel_loop.h"

namespace dealvem::internal
{
  /**
   * Lets threads add to the columns of sparse rows with neither locks nor a transposed copy. A
   * thread takes a range of columns, and passes over the rows that do not reach into it. Each
   * column meets its rows in order, so the result does not depend on the threads.
   */
  class ColumnSweep
  {
  public:
    struct Range
    {
      bool
      contains(const unsigned int i) const
      {
        return i - begin < end - begin;
      }

      unsigned int begin, end;
    };

    ColumnSweep() = default;

    /// `for_each_column(row, visit)` tells the columns of a row.
    template <typename Columns>
    ColumnSweep(const unsigned int n_rows,
                const unsigned int n_columns,
                const Columns     &for_each_column)
      : n_rows(n_rows)
      , n_columns(n_columns)
      , reaches((n_rows + length - 1) / length)
    {
      parallel_loop(reaches.size(), 0, [&](const unsigned int piece, int) {
        Range reach = {n_columns, 0};
        for (unsigned int row = piece * length; row < rows_of(piece).end; ++row)
          for_each_column(row, [&reach](const unsigned int column) {
            reach = {std::min(reach.begin, column), std::max(reach.end, column + 1)};
          });
        reaches[piece] = reach;
      });
    }

    /// Call `body(rows, columns)`, which must leave other columns alone.
    template <typename Body>
    void
    run(const Body &body) const
    {
      const std::size_t n_parts =
        std::min<std::size_t>(dealii::MultithreadInfo::n_threads(), 1 + n_rows / 4096);
      parallel_ranges(n_parts, 1, [&](const std::size_t begin, const std::size_t end) {
        const Range columns = {static_cast<unsigned int>(n_columns * begin / n_parts),
                               static_cast<unsigned int>(n_columns * end / n_parts)};
        for (unsigned int piece = 0; piece < reaches.size(); ++piece)
          if (reaches[piece].begin < columns.end && reaches[piece].end > columns.begin)
            body(rows_of(piece), columns);
      });
    }

  private:
    static constexpr unsigned int length = 256;

    Range
    rows_of(const unsigned int piece) const
    {
      return {piece * length, std::min(n_rows, (piece + 1) * length)};
    }

    unsigned int       n_rows = 0, n_columns = 0;
    std::vector<Range> reaches;
  };

  /// For compressed rows.
  inline ColumnSweep
  column_sweep(const unsigned int  n_rows,
               const std::size_t  *starts,
               const unsigned int *columns,
               const unsigned int  n_columns)
  {
    return {n_rows, n_columns, [=](const unsigned int row, const auto &visit) {
              std::for_each(columns + starts[row], columns + starts[row + 1], visit);
            }};
  }
} // namespace dealvem::internal

#endif
