#ifndef dealvem_base_large_array_h
#define dealvem_base_large_array_h

#include <memory>
#include <new>
#include <vector>

namespace dealvem::internal
{
  /**
   * Aligned, and on huge pages where the system has them. With 4 kB pages, the first touch of the
   * cell matrices costs as much as computing them. Large blocks come straight from the system,
   * since Open MPI tells malloc() never to give any back.
   */
  void *
  allocate_large(std::size_t size);

  void
  free_large(void *memory, std::size_t size);

  template <typename T>
  struct LargeAllocator
  {
    using value_type = T;

    LargeAllocator() = default;

    template <typename Other>
    explicit LargeAllocator(const LargeAllocator<Other> & /*other*/)
    {}

    T *
    allocate(const std::size_t n)
    {
      return static_cast<T *>(allocate_large(n * sizeof(T)));
    }

    void
    deallocate(T *memory, const std::size_t n)
    {
      free_large(memory, n * sizeof(T));
    }

    template <typename Other>
    void
    construct(Other *place)
    {
      ::new (place) Other;
    }

    bool
    operator==(const LargeAllocator & /*other*/) const
    {
      return true;
    }

    bool
    operator!=(const LargeAllocator & /*other*/) const
    {
      return false;
    }
  };

  /// `resize(n)` leaves the new entries undefined, so that the threads that fill them touch them
  /// first.
  template <typename T>
  using LargeVector = std::vector<T, LargeAllocator<T>>;

  /// Free the old entries, which `resize()` would keep or copy, and make @p n undefined ones.
  template <typename T>
  void
  renew(LargeVector<T> &vector, const std::size_t n)
  {
    vector = LargeVector<T>();
    vector.resize(n);
  }
} // namespace dealvem::internal

#endif
