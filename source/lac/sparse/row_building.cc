#include "lac/sparse/row_building.h"
#include "parallel/index_sets.h"

namespace dealvem::internal
{
  using namespace dealii;

  void
  RowSums::drop_up_to(const double limit)
  {
    unsigned int *kept = begin();
    for (const unsigned int column : *this)
      {
        const bool is_dropped = std::abs(sums[column]) <= limit;
        *kept                 = column;
        kept += is_dropped ? 0 : 1;
        sums[column] *= is_dropped ? 0 : 1;
        states[column] = is_dropped ? State::unseen : State::seen;
      }
    last = kept;
  }

  void
  RowSums::move_to(SparseRows<unsigned int> &rows)
  {
    const std::size_t first = rows.columns.size(), n = end() - begin();
    rows.columns.resize(first + n);
    rows.values.resize(first + n);
    for (std::size_t k = 0; k < n; ++k)
      {
        rows.columns[first + k] = columns[k];
        rows.values[first + k]  = std::exchange(sums[columns[k]], 0.);
        states[columns[k]]      = State::unseen;
      }
    rows.close_row();
    last = begin();
  }

  // The rows come in waves of pieces that stay in the cache. So there is neither a pass to count
  // the entries nor a second copy of them all.
  void
  fill_rows(SparseRows<unsigned int>                           &rows,
            const unsigned int                                  n,
            const unsigned int                                  n_columns,
            const std::function<void(unsigned int, RowSums &)> &add_terms)
  {
    const std::size_t length   = std::clamp(n / 256, 16U, 1024U),
                      n_pieces = (n + length - 1) / length;
    std::vector<SparseRows<unsigned int>> wave(
      std::min<std::size_t>(8 * std::size_t(MultithreadInfo::n_threads()), n_pieces));
    std::vector<std::size_t>                              offsets(wave.size() + 1);
    Threads::ThreadLocalStorage<std::unique_ptr<RowSums>> of_threads;
    rows = {};
    rows.starts.resize(n + 1);
    for (std::size_t first = 0; first < n_pieces; first += wave.size())
      {
        const std::size_t size   = std::min(wave.size(), n_pieces - first),
                          filled = rows.columns.size(),
                          expected =
                            std::min(filled + offsets.back() - offsets[0], rows.columns.capacity());
        rows.columns.resize(expected);
        rows.values.resize(expected);
        parallel_ranges(size, 1, [&](const std::size_t begin, const std::size_t end) {
          // A wave's place is about one huge page, for whose clearing all would wait when they
          // copy.
          if (begin == 0)
            for (std::size_t k = filled; k < expected; k += 512)
              rows.values[k] = rows.columns[k] = 0;
          std::unique_ptr<RowSums> &sums = of_threads.get();
          if (!sums)
            sums = std::make_unique<RowSums>(n_columns);
          for (std::size_t p = begin; p < end; ++p)
            {
              SparseRows<unsigned int> piece = std::move(wave[p]);
              piece.starts.resize(1);
              piece.columns.clear();
              piece.values.clear();
              for (std::size_t i = (first + p) * length;
                   i < std::min<std::size_t>((first + p + 1) * length, n);
                   ++i)
                {
                  add_terms(i, *sums);
                  sums->move_to(piece);
                }
              wave[p] = std::move(piece);
            }
        });
        offsets[0] = filled;
        for (std::size_t p = 0; p < size; ++p)
          offsets[p + 1] = offsets[p] + wave[p].columns.size();
        // Memory that is never touched costs nothing, so the guess is generous.
        if (offsets[size] > rows.columns.capacity())
          {
            const std::size_t guess =
              offsets[size] + 2 * offsets[size] * (n_pieces - first - size) / (first + size);
            rows.columns.reserve(guess);
            rows.values.reserve(guess);
          }
        rows.columns.resize(offsets[size]);
        rows.values.resize(offsets[size]);
        parallel_ranges(size, 1, [&](const std::size_t begin, const std::size_t end) {
          for (std::size_t p = begin; p < end; ++p)
            {
              std::copy(
                wave[p].columns.begin(), wave[p].columns.end(), rows.columns.data() + offsets[p]);
              std::copy(
                wave[p].values.begin(), wave[p].values.end(), rows.values.data() + offsets[p]);
              for (unsigned int i = 1; i <= wave[p].n_rows(); ++i)
                rows.starts[(first + p) * length + i] = offsets[p] + wave[p].starts[i];
            }
        });
      }
  }

  unsigned int
  GrowingColumns::local(const DoFIndex global)
  {
    if (start->in_local_range(global) || start->is_ghost_entry(global))
      return start->global_to_local(global);
    return added.try_emplace(global, size()).first->second;
  }

  void
  GrowingColumns::lay_out(DistributedMatrix &matrix) const
  {
    matrix.layout = start;
    if (start->n_mpi_processes() == 1)
      return;
    const unsigned int    n_owned = start->locally_owned_size();
    std::vector<DoFIndex> ghosts(start->ghost_indices().begin(), start->ghost_indices().end());
    ghosts.resize(size() - n_owned);
    for (const auto &[global, column] : added)
      ghosts[column - n_owned] = global;
    matrix.layout =
      partitioner_with(start->locally_owned_range(), ghosts, start->get_mpi_communicator());
    for (DoFIndex &ghost : ghosts)
      ghost = matrix.layout->global_to_local(ghost);
    for (unsigned int &column : matrix.columns)
      if (column >= n_owned)
        column = ghosts[column - n_owned];
  }
} // namespace dealvem::internal
