#ifndef dealvem_base_index_table_h
#define dealvem_base_index_table_h

#include <cstdint>
#include <vector>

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
      for (std::size_t i = hash;; ++i)
        {
          Slot &slot = slots[i & (slots.size() - 1)];
          if (slot.index == vacant)
            {
              slot = {hash, new_index};
              ++n_entries;
              return new_index;
            }
          if (slot.hash == hash && is_equal(slot.index))
            return slot.index;
        }
    }

  private:
    static constexpr unsigned int vacant = ~0U;

    struct Slot
    {
      std::uint32_t hash  = 0;
      unsigned int  index = vacant;
    };

    void
    grow()
    {
      std::vector<Slot> larger(slots.empty() ? 64 : 2 * slots.size());
      for (const Slot &slot : slots)
        if (slot.index != vacant)
          {
            std::size_t i = slot.hash;
            while (larger[i & (larger.size() - 1)].index != vacant)
              ++i;
            larger[i & (larger.size() - 1)] = slot;
          }
      slots.swap(larger);
    }

    std::vector<Slot> slots;
    std::size_t       n_entries = 0;
  };
} // namespace dealvem::internal

#endif
