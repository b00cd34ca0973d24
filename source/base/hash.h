#ifndef dealvem_base_hash_h
#define dealvem_base_hash_h

#include <cstdint>
#include <cstring>

namespace dealvem::internal
{
  /// Scramble the bits of @p x by multiplications and shifts.
  inline std::uint64_t
  mix_bits(std::uint64_t x)
  {
    x += 0x9e3779b97f4a7c15ULL;
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9ULL;
    x = (x ^ (x >> 27)) * 0x94d049bb133111ebULL;
    return x ^ (x >> 31);
  }

  /// Equal numbers, the two zeros included, give equal bits.
  inline std::uint64_t
  bits_of(const double x)
  {
    const double  positive_zero = x + 0.;
    std::uint64_t bits          = 0;
    std::memcpy(&bits, &positive_zero, sizeof(bits));
    return bits;
  }

  /// Number @p index of the random sequence @p seed, in (0, 1). Any rank can draw any number.
  inline double
  random_number(const std::uint64_t seed, const std::uint64_t index)
  {
    return (static_cast<double>(mix_bits(mix_bits(seed) + index) >> 12) + 0.5) * 0x1p-52;
  }
} // namespace dealvem::internal

#endif
