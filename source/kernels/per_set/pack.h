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

    inline double
    sum_of_lanes(const Pack pack)
    {
      double sum = pack[0] + pack[width / 2];
      for (std::size_t lane = 1; lane < width / 2; ++lane)
        sum += pack[lane] + pack[lane + width / 2];
      return sum;
    }
  } // namespace
} // namespace dealvem::internal

#endif
