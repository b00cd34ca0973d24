#include <sys/mman.h>

#include <cstdlib>

#include "base/large_array.h"

namespace dealvem::internal
{
  namespace
  {
    constexpr std::size_t huge_page = std::size_t(1) << 21;

    std::size_t
    rounded_up(const std::size_t size, const std::size_t unit)
    {
      return (size / unit + 1) * unit;
    }
  } // namespace

  void *
  allocate_large(const std::size_t size)
  {
    if (size < huge_page)
      {
        void *memory = std::aligned_alloc(64, rounded_up(size, 64));
        return memory != nullptr ? memory : throw std::bad_alloc();
      }
    // Map a huge page too much, and cut it off on both sides of the aligned block.
    const std::size_t length = rounded_up(size, huge_page);
    std::size_t       room   = length + huge_page;
    void *const       mapped =
      mmap(nullptr, room, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped == MAP_FAILED)
      throw std::bad_alloc();
    void *memory = mapped;
    std::align(huge_page, length, memory, room);
    if (memory != mapped)
      munmap(mapped, length + huge_page - room);
    munmap(static_cast<char *>(memory) + length, room - length);
#ifdef MADV_HUGEPAGE
    // The last page is a huge one only if much of it is used.
    madvise(memory, length - (size % huge_page < huge_page / 4 ? huge_page : 0), MADV_HUGEPAGE);
#endif
    return memory;
  }

  void
  free_large(void *memory, const std::size_t size)
  {
    if (size < huge_page)
      std::free(memory);
    else
      munmap(memory, rounded_up(size, huge_page));
  }
} // namespace dealvem::internal
