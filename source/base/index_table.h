#ifndef dealvem_base_index_table_h
#define dealvem_base_index_table_h

#include <cstdint>

#include "base/large_array.h"

namespace dealvem::internal
{
  /// Finds an item of a list that the caller keeps, by its hash. Open addressing, at eight bytes a
  /// slot.
  class IndexTable
  {
  public:
    /// The index for which `is_equal(index)` holds, or else @p new_index, which is entered.
    template <typename IsEqual>
    unsigned int
    find_or_add(const std::uint64_t full_hash,
                const unsigned int  new_index,
                const IsEqual      &is_equal)
    {
      if (slots.size() <= 2 * n_entries)
        grow();
      const auto hash = static_cast<std::uint32_t>(full_hash);
      Slot      &slot = slots[place_of(hash, is_equal)];
      if (slot.index == vacant)
        {
          slot = {hash, new_index};
          ++n_entries;
        }
      return slot.index;
    }

    template <typename IsEqual>
    bool
    contains(const std::uint64_t full_hash, const IsEqual &is_equal) const
    {
      return n_entries > 0 &&
             slots[place_of(static_cast<std::uint32_t>(full_hash), is_equal)].index != vacant;
    }

  private:
    static constexpr unsigned int vacant = ~0U;

    struct Slot
    {
      std::uint32_t hash  = 0;
      unsigned int  index = vacant;
    };

    /// The slot that holds the item, or the vacant one that would.
    template <typename IsEqual>
    std::size_t
    place_of(const std::uint32_t hash, const IsEqual &is_equal) const
    {
      const std::size_t mask = slots.size() - 1;
      std::size_t       i    = hash & mask;
      while (slots[i].index != vacant && !(slots[i].hash == hash && is_equal(slots[i].index)))
        i = (i + 1) & mask;
      return i;
    }

    void
    grow()
    {
      LargeVector<Slot> old(slots.empty() ? 64 : 2 * slots.size());
      slots.swap(old);
      for (const Slot &slot : old)
        if (slot.index != vacant)
          slots[place_of(slot.hash, [](unsigned int) { return false; })] = slot;
    }

    LargeVector<Slot> slots;
    std::size_t       n_entries = 0;
  };
} // namespace dealvem::internal

#endif
