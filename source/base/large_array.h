#ifndef dealvem_base_large_array_h
#define dealvem_base_large_array_h

#include <sys/mman.h>

#include <cstdlib>
#include <memory>
#include <new>
#include <type_traits>

namespace dealvem::internal
{
  /**
   * Uninitialised, aligned storage on huge pages where the system has them. With 4 kB pages, the
   * first touch of the cell matrices costs as much as computing them.
   */
  template <typename T>
  class LargeArray
  {
    static_assert(std::is_trivial_v<T>);

  public:
    void
    reinit(const std::size_t new_size)
    {
      constexpr std::size_t huge_page = std::size_t(1) << 21;
      const std::size_t     alignment = new_size * sizeof(T) >= huge_page ? huge_page : 64;
      const std::size_t     bytes     = (new_size * sizeof(T) / alignment + 1) * alignment;
      storage.reset();
      storage.reset(static_cast<T *>(std::aligned_alloc(alignment, bytes)));
      if (!storage)
        throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
      if (alignment == huge_page)
        madvise(storage.get(), bytes, MADV_HUGEPAGE);
#endif
      n = new_size;
    }

    std::size_t
    size() const
    {
      return n;
    }

    T *
    data() const
    {
      return storage.get();
    }

    T &
    operator[](const std::size_t i) const
    {
      return storage.get()[i];
    }

  private:
    struct Free
    {
      void
      operator()(T *pointer) const
      {
        std::free(pointer);
      }
    };

    std::unique_ptr<T, Free> storage;
    std::size_t              n = 0;
  };
} // namespace dealvem::internal

#endif
