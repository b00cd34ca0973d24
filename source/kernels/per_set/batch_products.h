#ifndef dealvem_kernels_per_set_batch_products_h
#define dealvem_kernels_per_set_batch_products_h

#ifdef __AVX512F__
#  include <immintrin.h>
#endif

#include "kernels/per_set/pack.h"

namespace dealvem::internal
{
  namespace
  {
    using Words = std::uint64_t __attribute__((vector_size(sizeof(Pack))));
    static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);

    /// The halves of a pack of lanes, from the @p lane on, as the upper bits of its words.
    template <std::size_t lane>
    inline Words
    load_halves(const std::uint32_t *entry)
    {
#ifdef __AVX512F__
      // One permutation, which compilers do not find by themselves.
      const __m256i halves = _mm256_loadu_si256(reinterpret_cast<const __m256i *>(entry));
      const Words   places = Words{0, 2, 4, 6, 1, 3, 5, 7} << 32;
      return reinterpret_cast<Words>(_mm512_maskz_permutexvar_epi32(
        0xaaaa, reinterpret_cast<__m512i>(places), _mm512_castsi256_si512(halves)));
#else
      constexpr std::uint64_t upper = 0xffffffff00000000;
      Words                   pairs;
      __builtin_memcpy(&pairs, entry + place_of_lane(lane) / 2 * 2, sizeof(pairs));
      return lane < n_lanes / 2 ? pairs << 32 : pairs & upper;
#endif
    }

    /// Reads the entries of a batch, and meanwhile requests later ones line by line, so that
    /// memory is busy in every phase.
    template <bool with_low>
    struct BatchReader
    {
      template <std::size_t lane>
      Pack
      get(const std::size_t place) const
      {
        Words bits = load_halves<lane>(entries.high + place);
        if constexpr (with_low)
          bits |= load_halves<lane>(entries.low + place) >> 32;
        return reinterpret_cast<Pack>(bits);
      }

      void
      prefetch()
      {
        __builtin_prefetch(entries.high + ahead);
        if constexpr (with_low)
          __builtin_prefetch(entries.low + ahead);
        ahead += 16;
      }

      SplitEntries entries;
      std::size_t  ahead;
    };

    /// Rows i to i + n_rows - 1 of the lower triangles, and their mirror images. x and y have a
    /// pack per row.
    template <std::size_t n_rows, std::size_t lane, typename Reader>
    [[gnu::always_inline]] inline void
    apply_rows(const std::size_t i, Reader &reader, const double *x, double *y)
    {
      std::size_t rows[n_rows];
      Pack        x_rows[n_rows], sums[n_rows];
#pragma GCC unroll 4
      for (std::size_t r = 0; r < n_rows; ++r)
        {
          rows[r]   = (i + r) * (i + r + 1) / 2 * n_lanes;
          x_rows[r] = load(x + (i + r) * n_lanes);
          sums[r]   = reader.template get<lane>(rows[r] + (i + r) * n_lanes) * x_rows[r];
#pragma GCC unroll 4
          for (std::size_t s = 0; s < r; ++s)
            {
              const Pack entry = reader.template get<lane>(rows[r] + (i + s) * n_lanes);
              sums[r] += entry * x_rows[s];
              sums[s] += entry * x_rows[r];
            }
        }
      for (std::size_t j = 0; j < i * n_lanes; j += n_lanes)
        {
          const Pack x_j = load(x + j);
          Pack       y_j = load(y + j);
#pragma GCC unroll 4
          for (std::size_t r = 0; r < n_rows; ++r)
            {
              if ((lane * n_rows + r * width) % 16 == 0)
                reader.prefetch();
              const Pack entry = reader.template get<lane>(rows[r] + j);
              sums[r] += entry * x_j;
              y_j += entry * x_rows[r];
            }
          store(y + j, y_j);
        }
#pragma GCC unroll 4
      for (std::size_t r = 0; r < n_rows; ++r)
        store(y + (i + r) * n_lanes, sums[r]);
    }

    /// y = A x from the @p lane on.
    template <std::size_t lane, typename Reader>
    [[gnu::always_inline]] inline void
    apply_lanes(const std::size_t n, Reader &reader, const double *x, double *y)
    {
      if (n % 4 == 1)
        apply_rows<1, lane>(0, reader, x + lane, y + lane);
      else if (n % 4 == 2)
        apply_rows<2, lane>(0, reader, x + lane, y + lane);
      else if (n % 4 == 3)
        apply_rows<3, lane>(0, reader, x + lane, y + lane);
      for (std::size_t i = n % 4; i < n; i += 4)
        apply_rows<4, lane>(i, reader, x + lane, y + lane);
      if constexpr (lane + width < n_lanes)
        apply_lanes<lane + width>(n, reader, x, y);
    }

    template <bool with_low>
    void
    apply_batches(const Batch        *begin,
                  const Batch        *end,
                  const SplitEntries  entries,
                  const unsigned int *indices,
                  const double       *src,
                  double             *dst,
                  double             *work)
    {
      for (const Batch *batch = begin; batch != end; ++batch)
        {
          const std::size_t   n = batch->size, first = batch->first_entry;
          const unsigned int *index = indices + batch->first_index;
          double             *x = work, *y = work + n * n_lanes;
          // Small batches are over before memory answers, and two large ones overflow the first
          // cache.
          BatchReader<with_low> reader = {
            {entries.high + first, with_low ? entries.low + first : nullptr},
            n < 12 ? 624 :
            n < 24 ? n * (n + 1) / 2 * n_lanes :
                     2400};
          for (std::size_t i = 0; i < n * n_lanes; i += n_lanes)
            {
#pragma GCC unroll 4
              for (std::size_t k = i; k < i + n_lanes; k += width)
                {
                  Pack gathered = {};
#pragma GCC unroll 8
                  for (std::size_t lane = 0; lane < width; ++lane)
                    {
                      gathered[lane] = src[index[k + lane]];
                      __builtin_prefetch(dst + index[k + lane]);
                    }
                  store(x + k, gathered);
                }
              reader.prefetch();
            }

          apply_lanes<0>(n, reader, x, y);

          // The next batch's part of the source is fetched meanwhile.
          const unsigned int *next =
            batch + 1 != end && batch[1].size <= n ? index + batch[1].size * n_lanes : index;
          for (std::size_t i = 0; i < n * n_lanes; i += n_lanes)
            {
              reader.prefetch();
#pragma GCC unroll 8
              for (std::size_t k = i; k < i + n_lanes; ++k)
                {
                  dst[index[k]] += y[k];
                  __builtin_prefetch(src + next[k]);
                }
            }
        }
    }

    void
    apply_kernel(const Batch        *begin,
                 const Batch        *end,
                 const SplitEntries  entries,
                 const unsigned int *indices,
                 const double       *src,
                 double             *dst,
                 double             *work)
    {
      (entries.low != nullptr ? apply_batches<true> :
                                apply_batches<false>)(begin, end, entries, indices, src, dst, work);
    }

    void
    skew_kernel(const Batch        *begin,
                const Batch        *end,
                const double       *entries,
                const unsigned int *indices,
                const double        factor,
                const double       *src,
                double             *dst,
                double             *work)
    {
      for (const Batch *batch = begin; batch != end; ++batch)
        {
          const std::size_t   length = std::size_t(batch->size) * n_lanes;
          const unsigned int *index  = indices + batch->first_index;
          const double       *row    = entries + batch->first_entry;
          double             *x = work, *y = work + length;
          for (std::size_t i = 0; i < length; ++i)
            x[i] = factor * src[index[i]];
          for (std::size_t i = 0; i < length; i += n_lanes, row += i)
            for (std::size_t lane = 0; lane < n_lanes; lane += width)
              {
                const Pack x_i = load(x + i + lane);
                Pack       sum = {};
                for (std::size_t j = lane; j < i; j += n_lanes)
                  {
                    sum += load(row + j) * load(x + j);
                    store(y + j, load(y + j) - load(row + j) * x_i);
                  }
                store(y + i + lane, sum);
              }
          for (std::size_t i = 0; i < length; ++i)
            dst[index[i]] += y[i];
        }
    }

  } // namespace
} // namespace dealvem::internal

#endif
