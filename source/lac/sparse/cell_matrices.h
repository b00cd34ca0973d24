#ifndef dealvem_lac_sparse_cell_matrices_h
#define dealvem_lac_sparse_cell_matrices_h

#include <cstring>
#include <functional>
#include <vector>

#include "base/large_array.h"
#include "kernels/dense_matrix.h"

namespace dealvem::internal
{
  /// One list of indices for each cell.
  struct IndexLists
  {
    unsigned int
    n_lists() const
    {
      return offsets.size() - 1;
    }

    unsigned int
    size(const unsigned int list) const
    {
      return offsets[list + 1] - offsets[list];
    }

    const unsigned int *
    begin(const unsigned int list) const
    {
      return indices.data() + offsets[list];
    }

    void
    close_list()
    {
      offsets.push_back(indices.size());
    }

    /// With `places[i]` for each index i, and without those whose place is `invalid_index`.
    IndexLists
    part(const std::vector<unsigned int> &places) const;

    LargeVector<std::size_t>  offsets = {0};
    LargeVector<unsigned int> indices;
  };

  /// See SplitEntries.
  enum class Digits
  {
    all,
    six
  };

  /**
   * A symmetric matrix as a sum of dense cell matrices, of which the lower triangles are stored.
   * Neighboring cells form a chunk, in which those of like size form batches that the kernels work
   * on lane by lane. Chunks of one color share no index, so threads need no locks, and the result
   * does not depend on their number. A cell may have a LowRankForm instead, and is then in no
   * batch.
   *
   * A matrix that is not symmetric keeps its skew part in the same way beside that.
   */
  class CellMatrices
  {
  public:
    /// @p order lists the cells along a space-filling curve. Indices are below @p n_indices.
    void
    reinit(IndexLists cell_indices, const std::vector<unsigned int> &order, unsigned int n_indices);

    /// Lay the entries out anew, with these forms for the cells. One without pairs stands for a
    /// dense matrix.
    void
    choose_forms(std::vector<LowRankForm> new_forms);

    LowRankForm
    form(const unsigned int cell) const
    {
      return forms.empty() ? LowRankForm{0, 0} : forms[cell];
    }

    /// The rows of a cell's LowRankForm, from the @p first on. Their padding must be zero.
    Rows
    low_rank_rows(const unsigned int cell, const unsigned int first = 0) const
    {
      const std::size_t stride = padded(lists.size(cell));
      return {low_rank_entries.data() + low_rank_starts[cell] + first * stride, stride};
    }

    const IndexLists &
    indices() const
    {
      return lists;
    }

    /// Call @p body on the cells of each chunk, in parallel where chunks share no index.
    void
    for_each_chunk(
      const std::function<void(const unsigned int *begin, const unsigned int *end)> &body) const;

    /// Store the lower triangle.
    void
    store(unsigned int cell, const Dense &matrix);
    /// The same for any @p matrix, which is overwritten.
    void
    store_nonsymmetric(unsigned int cell, Dense &matrix);

    /// Call it before the cells are stored anew.
    void
    drop_skew_part()
    {
      renew(skew_entries, 0);
    }

    bool
    has_skew_part() const
    {
      return !skew_entries.empty();
    }

    /// dst += factor K src, for the skew part K.
    void
    skew_vmult_add(double *dst, double factor, const double *src) const;

    /// One entry of a cell that is not of low rank.
    double
    entry(unsigned int cell, unsigned int i, unsigned int j) const;

    /// Call `visit(index, entry)` along row @p i of such a cell.
    template <typename Visitor>
    void
    for_each_in_row(const unsigned int cell, const unsigned int i, const Visitor &visit) const
    {
      const unsigned int *list = lists.begin(cell);
      const std::size_t   n    = lists.size(cell);
      if (has_skew_part())
        for (std::size_t j = 0; j < n; ++j)
          visit(list[j], entry(cell, i, j));
      else
        for (std::size_t j = 0, place = first_place(cell) + std::size_t(i) * (i + 1) / 2 * n_lanes;
             j < n;
             ++j)
          {
            visit(list[j], joined(place));
            place += (j < i ? 1 : j + 1) * n_lanes;
          }
    }

    bool
    has_low_rank_forms() const
    {
      return !low_rank_entries.empty();
    }

    /// The cells, chunk after chunk.
    const std::vector<unsigned int> &
    order() const
    {
      return ordered_cells;
    }

    /// Get both triangles.
    void
    load(unsigned int cell, Dense &matrix) const;

    /// Get the rows and columns that IndexLists::part() keeps.
    void
    load_part(unsigned int cell, const std::vector<unsigned int> &places, Dense &matrix) const;

    /// Store such parts of all matrices of the @p whole. `is_symmetric(cell, part)` runs on
    /// threads.
    void
    store_parts(const CellMatrices                                     &whole,
                const std::vector<unsigned int>                        &places,
                const std::function<bool(unsigned int, const Dense &)> &is_symmetric);

    /// Add the diagonal entries to @p dst.
    void
    add_diagonal(double *dst) const;

    /// dst += H src for the symmetric part H.
    void
    vmult_add(double *dst, const double *src, Digits digits = Digits::all) const;

    /// The bytes of entries and indices.
    std::size_t
    memory_consumption() const
    {
      return (high.size() + skew_entries.size() + low_rank_entries.size()) * sizeof(double) +
             lane_indices.size() * sizeof(unsigned int);
    }

  private:
    /// Its cells of low rank come last.
    struct Chunk
    {
      unsigned int first_cell, end_cell, first_batch = 0, end_batch = 0, first_of_low_rank = 0;
    };

    /// Where the halves of a cell's first entry lie.
    std::size_t
    first_place(const unsigned int cell) const
    {
      return batches[slots[cell] / n_lanes].first_entry + place_of_lane(slots[cell] % n_lanes);
    }

    double
    joined(const std::size_t place) const
    {
      const std::uint64_t bits  = std::uint64_t(high[place]) << 32 | low[place];
      double              value = 0;
      std::memcpy(&value, &bits, sizeof(value));
      return value;
    }

    void
    color_chunks(const std::vector<Chunk> &chunks, unsigned int n_indices);
    void
    sort_cells(Chunk &chunk);
    void
    make_batches(Chunk &chunk, Batch &end);
    void
    fill_lane_indices(const Chunk &chunk);
    void
    load_low_rank(unsigned int cell, Dense &matrix) const;
    void
    apply_low_rank(
      unsigned int cell, unsigned int next, double *dst, const double *src, Dense &work) const;
    void
    run_chunks(const std::function<void(const Chunk &)> &body) const;

    IndexLists                lists;
    std::vector<unsigned int> ordered_cells;
    /// n_lanes batch + lane, for each cell.
    std::vector<unsigned int>       slots;
    std::vector<Batch>              batches;
    std::vector<std::vector<Chunk>> colors;
    LargeVector<unsigned int>       lane_indices;
    /// As SplitEntries.
    LargeVector<std::uint32_t> high, low;
    LargeVector<double>        skew_entries;
    unsigned int               max_size = 0;

    /// Empty if all cells are dense.
    std::vector<LowRankForm>    forms;
    std::vector<std::size_t>    low_rank_starts;
    mutable LargeVector<double> low_rank_entries;
  };
} // namespace dealvem::internal

#endif
