#include "lac/cell_matrices.h"
#include "parallel/parallel_loop.h"

namespace dealvem::internal
{
  namespace
  {
    std::size_t
    n_batch_entries(const std::size_t size)
    {
      return size * (size + 1) / 2 * n_lanes;
    }
  } // namespace

  void
  CellMatrices::reinit(IndexLists                       cell_indices,
                       const std::vector<unsigned int> &order,
                       const unsigned int               n_indices)
  {
    lists         = std::move(cell_indices);
    ordered_cells = order;
    slots.resize(order.size());
    batches.clear();
    max_size = 0;

    // Large chunks waste less on padding, and many chunks keep the threads busy.
    const unsigned int n_cells    = order.size(),
                       chunk_size = padded(std::clamp(n_cells / 64, 64U, 1024U));
    std::vector<Chunk> chunks;
    Batch              end = {0, 0, 0};
    for (unsigned int first = 0; first < n_cells; first += chunk_size)
      {
        const unsigned int last        = std::min(first + chunk_size, n_cells),
                           first_batch = batches.size();
        std::stable_sort(ordered_cells.begin() + first,
                         ordered_cells.begin() + last,
                         [&](const unsigned int a, const unsigned int b) {
                           return lists.size(a) > lists.size(b);
                         });
        for (unsigned int i = first; i < last; ++i)
          {
            if (i % n_lanes == 0)
              {
                end.size = lists.size(ordered_cells[i]);
                batches.push_back(end);
                end.first_entry += n_batch_entries(end.size);
                end.first_index += std::size_t(end.size) * n_lanes;
                max_size = std::max(max_size, end.size);
              }
            slots[ordered_cells[i]] = i;
          }
        chunks.push_back({first_batch, static_cast<unsigned int>(batches.size()), first, last});
      }

    entries.reinit(end.first_entry);
    lane_indices.reinit(end.first_index);
    parallel_ranges(batches.size(), 256, [&](const std::size_t begin, const std::size_t stop) {
      for (std::size_t b = begin; b < stop; ++b)
        for (std::size_t lane = 0; lane < n_lanes; ++lane)
          {
            // Padding has zero entries, and the indices of the batch's largest cell.
            const unsigned int largest = ordered_cells[b * n_lanes],
                               cell    = b * n_lanes + lane < n_cells ?
                                           ordered_cells[b * n_lanes + lane] :
                                           largest;
            for (std::size_t i = 0; i < batches[b].size; ++i)
              lane_indices[batches[b].first_index + i * n_lanes + lane] =
                lists.begin(i < lists.size(cell) ? cell : largest)[i];
          }
    });
    color_chunks(chunks, n_indices);
  }

  void
  CellMatrices::color_chunks(const std::vector<Chunk> &chunks, const unsigned int n_indices)
  {
    // A chunk that finds no free color among these gets one to itself.
    constexpr unsigned int     n_shared_colors = 16;
    std::vector<std::uint16_t> colors_at(chunks.empty() ? 0 : n_indices);
    colors.assign(n_shared_colors, {});
    for (const Chunk &chunk : chunks)
      {
        const Batch        &last  = batches[chunk.end_batch - 1];
        const unsigned int *begin = lane_indices.data() + batches[chunk.first_batch].first_index,
                           *end   = lane_indices.data() + last.first_index +
                                  std::size_t(last.size) * n_lanes;
        unsigned int taken = 0;
        std::for_each(begin, end, [&](const unsigned int index) { taken |= colors_at[index]; });
        const unsigned int color = __builtin_ctz(~taken);
        std::for_each(begin, end, [&](const unsigned int index) {
          colors_at[index] |= static_cast<std::uint16_t>(1U << color);
        });
        (color < n_shared_colors ? colors[color] : colors.emplace_back()).push_back(chunk);
      }
  }

  void
  CellMatrices::run_chunks(const std::function<void(const Chunk &)> &body) const
  {
    for (const std::vector<Chunk> &chunks : colors)
      parallel_ranges(chunks.size(), 1, [&](const std::size_t begin, const std::size_t end) {
        std::for_each(chunks.data() + begin, chunks.data() + end, body);
      });
  }

  void
  CellMatrices::for_each_cell_in_order(const std::function<void(unsigned int)> &body) const
  {
    std::for_each(ordered_cells.begin(), ordered_cells.end(), body);
  }

  void
  CellMatrices::for_each_chunk(
    const std::function<void(const unsigned int *, const unsigned int *)> &body) const
  {
    run_chunks([&](const Chunk &chunk) {
      body(ordered_cells.data() + chunk.first_cell, ordered_cells.data() + chunk.end_cell);
    });
  }

  void
  CellMatrices::store(const unsigned int cell, const Dense &matrix)
  {
    const Batch &batch = batches[slots[cell] / n_lanes];
    double      *entry = entries.data() + batch.first_entry + slots[cell] % n_lanes;
    if (slots[cell] % n_lanes == 0)
      std::fill_n(entry, n_batch_entries(batch.size), 0.);
    for (unsigned int i = 0, n = lists.size(cell); i < n; ++i)
      for (const double *value = matrix.row(i), *end = value + i; value <= end;
           ++value, entry += n_lanes)
        *entry = *value;
  }

  void
  CellMatrices::load(const unsigned int cell, Dense &matrix) const
  {
    const double *entry =
      entries.data() + batches[slots[cell] / n_lanes].first_entry + slots[cell] % n_lanes;
    const unsigned int n = lists.size(cell);
    matrix.resize(n, n);
    const Rows rows = matrix.rows();
    for (std::size_t i = 0; i < n; ++i)
      for (std::size_t j = 0; j <= i; ++j, entry += n_lanes)
        rows.data[i * rows.stride + j] = rows.data[j * rows.stride + i] = *entry;
  }

  void
  CellMatrices::add_diagonal(double *dst) const
  {
    run_chunks([&](const Chunk &chunk) {
      for (unsigned int b = chunk.first_batch; b < chunk.end_batch; ++b)
        for (std::size_t i = 0; i < batches[b].size; ++i)
          for (std::size_t lane = 0; lane < n_lanes; ++lane)
            dst[lane_indices[batches[b].first_index + i * n_lanes + lane]] +=
              entries[batches[b].first_entry + n_batch_entries(i + 1) - n_lanes + lane];
    });
  }

  void
  CellMatrices::round_entries(LargeArray<float> &copy) const
  {
    if (copy.size() != entries.size())
      copy.reinit(entries.size());
    parallel_ranges(entries.size(), 1 << 18, [&](const std::size_t begin, const std::size_t end) {
      const double *from = entries.data();
      float        *to   = copy.data();
#pragma omp simd
      for (std::size_t i = begin; i < end; ++i)
        to[i] = static_cast<float>(from[i]);
    });
  }

  void
  CellMatrices::vmult_add(double *dst, const double *src, const LargeArray<float> *rounded) const
  {
    run_chunks([&](const Chunk &chunk) {
      thread_local Dense work;
      work.resize(2 * max_size, n_lanes);
      const Batch *begin = batches.data() + chunk.first_batch,
                  *end   = batches.data() + chunk.end_batch;
      if (rounded != nullptr)
        kernels().apply_float(
          begin, end, rounded->data(), lane_indices.data(), src, dst, work.row(0));
      else
        kernels().apply_double(
          begin, end, entries.data(), lane_indices.data(), src, dst, work.row(0));
    });
  }
} // namespace dealvem::internal
