#include <dealvem/base/internal/indices.h>

#include "lac/sparse/cell_matrices.h"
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

  IndexLists
  IndexLists::part(const std::vector<unsigned int> &places) const
  {
    IndexLists kept;
    for (unsigned int list = 0; list < n_lists(); ++list)
      {
        for (const unsigned int *index = begin(list); index != begin(list + 1); ++index)
          if (places[*index] != invalid_index)
            kept.indices.push_back(places[*index]);
        kept.close_list();
      }
    return kept;
  }

  void
  CellMatrices::reinit(IndexLists                       cell_indices,
                       const std::vector<unsigned int> &order,
                       const unsigned int               n_indices)
  {
    lists         = std::move(cell_indices);
    ordered_cells = order;
    slots.resize(order.size());

    // Large chunks waste less on padding, and many chunks keep the threads busy.
    const unsigned int n_cells    = order.size(),
                       chunk_size = padded(std::clamp(n_cells / 64, 64U, 1024U));
    std::vector<Chunk> chunks;
    for (unsigned int first = 0; first < n_cells; first += chunk_size)
      chunks.push_back({first, std::min(first + chunk_size, n_cells)});
    color_chunks(chunks, n_indices);
    choose_forms({});
  }

  void
  CellMatrices::choose_forms(std::vector<LowRankForm> new_forms)
  {
    forms = std::move(new_forms);
    std::vector<Chunk *> chunks;
    for (std::vector<Chunk> &color : colors)
      for (Chunk &chunk : color)
        chunks.push_back(&chunk);
    std::sort(chunks.begin(), chunks.end(), [](const Chunk *a, const Chunk *b) {
      return a->first_cell < b->first_cell;
    });

    const auto for_all_chunks = [&](const auto &work) {
      parallel_ranges(chunks.size(), 2, [&](const std::size_t begin, const std::size_t stop) {
        for (std::size_t k = begin; k < stop; ++k)
          work(*chunks[k]);
      });
    };
    for_all_chunks([this](Chunk &chunk) { sort_cells(chunk); });
    batches.clear();
    max_size = 0;
    low_rank_starts.resize(forms.size());
    Batch       end                = {0, 0, 0};
    std::size_t n_low_rank_entries = 0;
    for (Chunk *chunk : chunks)
      {
        make_batches(*chunk, end);
        for (unsigned int i = chunk->first_of_low_rank; i < chunk->end_cell; ++i)
          {
            const unsigned int cell = ordered_cells[i];
            low_rank_starts[cell]   = n_low_rank_entries;
            n_low_rank_entries += std::size_t(padded(lists.size(cell))) *
                                  (1 + 2 * forms[cell].n_pairs + forms[cell].n_squares);
          }
      }
    renew(high, end.first_entry);
    renew(low, end.first_entry);
    drop_skew_part();
    renew(low_rank_entries, n_low_rank_entries);
    renew(lane_indices, end.first_index);
    for_all_chunks([this](const Chunk &chunk) { fill_lane_indices(chunk); });
  }

  void
  CellMatrices::sort_cells(Chunk &chunk)
  {
    const auto first        = ordered_cells.begin() + chunk.first_cell,
               end_of_dense = std::stable_partition(
                 first, ordered_cells.begin() + chunk.end_cell, [&](const unsigned int cell) {
                   return form(cell).n_pairs == 0;
                 });
    std::stable_sort(first, end_of_dense, [&](const unsigned int a, const unsigned int b) {
      return lists.size(a) > lists.size(b);
    });
    chunk.first_of_low_rank = end_of_dense - ordered_cells.begin();
  }

  void
  CellMatrices::make_batches(Chunk &chunk, Batch &end)
  {
    chunk.first_batch = batches.size();
    for (unsigned int i = chunk.first_cell; i < chunk.first_of_low_rank; ++i)
      {
        if (i % n_lanes == 0)
          {
            end.size = lists.size(ordered_cells[i]);
            batches.push_back(end);
            end.first_entry += n_batch_entries(end.size);
            end.first_index += std::size_t(end.size) * n_lanes;
            max_size = std::max(max_size, end.size);
          }
        slots[ordered_cells[i]] = (batches.size() - 1) * n_lanes + i % n_lanes;
      }
    chunk.end_batch = batches.size();
  }

  // Padding has zero entries, and the indices of the batch's largest cell.
  void
  CellMatrices::fill_lane_indices(const Chunk &chunk)
  {
    for (unsigned int b = chunk.first_batch, first = chunk.first_cell; b < chunk.end_batch;
         ++b, first += n_lanes)
      for (unsigned int lane = 0; lane < n_lanes; ++lane)
        {
          const unsigned int largest = ordered_cells[first],
                             cell    = first + lane < chunk.first_of_low_rank ?
                                         ordered_cells[first + lane] :
                                         largest;
          for (std::size_t i = 0; i < batches[b].size; ++i)
            lane_indices[batches[b].first_index + i * n_lanes + lane] =
              lists.begin(i < lists.size(cell) ? cell : largest)[i];
        }
    // No cell is ever stored in the last lanes of the last batch.
    if ((chunk.first_of_low_rank - chunk.first_cell) % n_lanes != 0)
      for (LargeVector<std::uint32_t> *halves : {&high, &low})
        std::fill_n(halves->data() + batches[chunk.end_batch - 1].first_entry,
                    n_batch_entries(batches[chunk.end_batch - 1].size),
                    0);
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
        const auto for_each_index = [&](const auto &visit) {
          for (unsigned int i = chunk.first_cell; i < chunk.end_cell; ++i)
            std::for_each_n(lists.begin(ordered_cells[i]), lists.size(ordered_cells[i]), visit);
        };
        unsigned int taken = 0;
        for_each_index([&](const unsigned int index) { taken |= colors_at[index]; });
        const unsigned int color = __builtin_ctz(~taken);
        for_each_index([&](const unsigned int index) {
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
    std::uint32_t    *to_high = high.data(), *to_low = low.data();
    std::size_t       place = first_place(cell);
    const std::size_t end   = place + n_batch_entries(batches[slots[cell] / n_lanes].size);
    for (std::size_t i = 0, n = lists.size(cell); i < n; ++i)
      for (const double *value = matrix.row(i), *last = value + i; value <= last;
           ++value, place += n_lanes)
        {
          std::uint64_t bits = 0;
          std::memcpy(&bits, value, sizeof(bits));
          to_high[place] = bits >> 32;
          to_low[place]  = static_cast<std::uint32_t>(bits);
        }
    for (; place < end; place += n_lanes)
      to_high[place] = to_low[place] = 0;
  }

  void
  CellMatrices::store_nonsymmetric(const unsigned int cell, Dense &matrix)
  {
    static std::mutex mutex;
    if (const std::lock_guard lock(mutex); !has_skew_part() && !high.empty())
      {
        renew(skew_entries, high.size());
        std::fill_n(skew_entries.data(), high.size(), 0.);
      }
    double *entry =
      skew_entries.data() + batches[slots[cell] / n_lanes].first_entry + slots[cell] % n_lanes;
    for (unsigned int i = 0; i < lists.size(cell); ++i)
      for (unsigned int j = 0; j <= i; ++j, entry += n_lanes)
        {
          *entry = (matrix(i, j) - matrix(j, i)) / 2;
          matrix(i, j) -= *entry;
        }
    store(cell, matrix);
  }

  void
  CellMatrices::skew_vmult_add(double *dst, const double factor, const double *src) const
  {
    if (has_skew_part())
      run_chunks([&](const Chunk &chunk) {
        thread_local Dense work;
        work.resize(2 * max_size, n_lanes);
        kernels().apply_skew(batches.data() + chunk.first_batch,
                             batches.data() + chunk.end_batch,
                             skew_entries.data(),
                             lane_indices.data(),
                             factor,
                             src,
                             dst,
                             work.row(0));
      });
  }

  double
  CellMatrices::entry(const unsigned int cell, const unsigned int i, const unsigned int j) const
  {
    const std::size_t offset = n_batch_entries(std::max(i, j)) + std::min(i, j) * n_lanes;
    const double      skew =
      has_skew_part() ?
             skew_entries[batches[slots[cell] / n_lanes].first_entry + slots[cell] % n_lanes + offset] :
             0;
    return joined(first_place(cell) + offset) + (i > j ? skew : -skew);
  }

  void
  CellMatrices::load(const unsigned int cell, Dense &matrix) const
  {
    if (form(cell).n_pairs > 0)
      return load_low_rank(cell, matrix);
    std::size_t        place = first_place(cell);
    const unsigned int n     = lists.size(cell);
    matrix.resize(n, n);
    const Rows rows = matrix.rows();
    for (std::size_t i = 0; i < n; ++i)
      for (std::size_t j = 0; j <= i; ++j, place += n_lanes)
        rows.data[i * rows.stride + j] = rows.data[j * rows.stride + i] = joined(place);
    if (!has_skew_part())
      return;
    const double *entry =
      skew_entries.data() + batches[slots[cell] / n_lanes].first_entry + slots[cell] % n_lanes;
    for (unsigned int i = 0; i < n; ++i)
      for (unsigned int j = 0; j <= i; ++j, entry += n_lanes)
        {
          matrix(i, j) += *entry;
          matrix(j, i) -= *entry;
        }
  }

  void
  CellMatrices::load_part(const unsigned int               cell,
                          const std::vector<unsigned int> &places,
                          Dense                           &matrix) const
  {
    thread_local std::vector<unsigned int> kept;
    thread_local Dense                     whole;
    kept.clear();
    for (unsigned int i = 0; i < lists.size(cell); ++i)
      if (places[lists.begin(cell)[i]] != invalid_index)
        kept.push_back(i);
    if (kept.size() == lists.size(cell))
      return load(cell, matrix);
    if (!kept.empty())
      load(cell, whole);
    matrix.resize(kept.size(), kept.size());
    for (unsigned int i = 0; i < kept.size(); ++i)
      for (unsigned int j = 0; j < kept.size(); ++j)
        matrix(i, j) = whole(kept[i], kept[j]);
  }

  void
  CellMatrices::load_low_rank(const unsigned int cell, Dense &matrix) const
  {
    const unsigned int n = lists.size(cell), r = forms[cell].n_pairs;
    matrix.set_zero(n, n);
    const auto add_product = [&](const unsigned int left,
                                 const unsigned int right,
                                 const unsigned int n_rows,
                                 const double       factor) {
      const Rows a = low_rank_rows(cell, left);
      kernels().multiply(Product::add_lower_triangle,
                         n,
                         n,
                         n_rows,
                         factor,
                         {a.data, 1, a.stride},
                         low_rank_rows(cell, right),
                         matrix.rows());
    };
    add_product(1, 1 + r, r, 1);
    add_product(1 + r, 1, r, 1);
    add_product(1 + 2 * r, 1 + 2 * r, forms[cell].n_squares, -1);
    for (unsigned int i = 0; i < n; ++i)
      {
        matrix(i, i) += low_rank_rows(cell).data[i];
        for (unsigned int j = 0; j < i; ++j)
          matrix(j, i) = matrix(i, j);
      }
  }

  void
  CellMatrices::apply_low_rank(const unsigned int cell,
                               const unsigned int next,
                               double            *dst,
                               const double      *src,
                               Dense             &work) const
  {
    const unsigned int n = lists.size(cell), *list = lists.begin(cell);
    work.resize(2, n);
    double *x = work.row(0), *y = work.row(1);
    for (unsigned int i = 0; i < n; ++i)
      x[i] = src[list[i]];
    std::fill(x + n, y, 0.);
    for (const unsigned int *index = lists.begin(next); index < lists.begin(next + 1); ++index)
      {
        __builtin_prefetch(src + *index);
        __builtin_prefetch(dst + *index);
      }
    kernels().apply_low_rank(padded(n), forms[cell], low_rank_rows(cell).data, x, y);
    for (unsigned int i = 0; i < n; ++i)
      dst[list[i]] += y[i];
  }

  void
  CellMatrices::store_parts(const CellMatrices                                     &whole,
                            const std::vector<unsigned int>                        &places,
                            const std::function<bool(unsigned int, const Dense &)> &is_symmetric)
  {
    for_each_chunk([&](const unsigned int *begin, const unsigned int *end) {
      Dense part;
      for (const unsigned int *cell = begin; cell != end; ++cell)
        {
          whole.load_part(*cell, places, part);
          if (!whole.has_skew_part() || is_symmetric(*cell, part))
            store(*cell, part);
          else
            store_nonsymmetric(*cell, part);
        }
    });
  }

  void
  CellMatrices::add_diagonal(double *dst) const
  {
    run_chunks([&](const Chunk &chunk) {
      for (unsigned int k = chunk.first_of_low_rank; k < chunk.end_cell; ++k)
        {
          const unsigned int cell = ordered_cells[k], r = forms[cell].n_pairs;
          const auto         add_row = [&](const auto &entry) {
            for (unsigned int i = 0; i < lists.size(cell); ++i)
              dst[lists.begin(cell)[i]] += entry(i);
          };
          add_row([w = low_rank_rows(cell).data](const unsigned int i) { return w[i]; });
          for (unsigned int row = 1; row <= r; ++row)
            add_row([a = low_rank_rows(cell, row).data, b = low_rank_rows(cell, r + row).data](
                      const unsigned int i) { return 2 * a[i] * b[i]; });
          for (unsigned int row = 1; row <= forms[cell].n_squares; ++row)
            add_row([c = low_rank_rows(cell, 2 * r + row).data](const unsigned int i) {
              return -c[i] * c[i];
            });
        }
      for (unsigned int b = chunk.first_batch; b < chunk.end_batch; ++b)
        for (std::size_t i = 0; i < batches[b].size; ++i)
          {
            const std::size_t place = batches[b].first_entry + n_batch_entries(i + 1) - n_lanes;
            // The next batch likely has the same size.
            for (const std::uint32_t *halves : {high.data(), low.data()})
              __builtin_prefetch(halves + place + n_batch_entries(batches[b].size));
            for (std::size_t lane = 0; lane < n_lanes; ++lane)
              dst[lane_indices[batches[b].first_index + i * n_lanes + lane]] +=
                joined(place + place_of_lane(lane));
          }
    });
  }

  void
  CellMatrices::vmult_add(double *dst, const double *src, const Digits digits) const
  {
    run_chunks([&](const Chunk &chunk) {
      thread_local Dense work;
      work.resize(2 * max_size, n_lanes);
      kernels().apply(batches.data() + chunk.first_batch,
                      batches.data() + chunk.end_batch,
                      {high.data(), digits == Digits::all ? low.data() : nullptr},
                      lane_indices.data(),
                      src,
                      dst,
                      work.row(0));
      for (unsigned int k = chunk.first_of_low_rank; k < chunk.end_cell; ++k)
        apply_low_rank(
          ordered_cells[k], ordered_cells[std::min(k + 1, chunk.end_cell - 1)], dst, src, work);
    });
  }
} // namespace dealvem::internal
