#ifndef dealvem_kernels_per_set_pack_h
#define dealvem_kernels_per_set_pack_h

#include "kernels/kernels.h"

namespace dealvem::internal
{
  namespace
  {
#if defined(__AVX512F__)
    constexpr std::size_t width = 8;
#elif defined(__AVX2__)
    constexpr std::size_t width = 4;
#else
    constexpr std::size_t width = 2;
#endif
    /// The packs of sums that fit into registers beside their factors.
    constexpr std::size_t max_tile_size = width == 8 ? 16 : 12;
    using Pack = double __attribute__((vector_size(width * sizeof(double))));

    inline Pack
    load(const double *from)
    {
      Pack pack;
      __builtin_memcpy(&pack, from, sizeof(pack));
      return pack;
    }

    inline void
    store(double *to, const Pack pack)
    {
      __builtin_memcpy(to, &pack, sizeof(pack));
    }

    /// By halves, since each sum then takes one shuffle.
    template <std::size_t n = width, typename Lanes>
    inline double
    sum_of_lanes(const Lanes lanes)
    {
      if constexpr (n == 2)
        return lanes[0] + lanes[1];
      else
        {
          using Half [[gnu::vector_size(n / 2 * sizeof(double))]] = double;
          Half halves[2];
          static_assert(sizeof(halves) == sizeof(lanes));
          __builtin_memcpy(halves, &lanes, sizeof(lanes));
          return sum_of_lanes<n / 2>(halves[0] + halves[1]);
        }
    }
  } // namespace
} // namespace dealvem::internal

#endif
