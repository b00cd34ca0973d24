#ifndef dealvem_base_large_array_h
#define dealvem_base_large_array_h

#include <memory>
#include <new>
#include <type_traits>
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

  /// Uninitialised storage from allocate_large().
  template <typename T>
  class LargeArray
  {
    static_assert(std::is_trivial_v<T>);

  public:
    void
    reinit(const std::size_t new_size)
    {
      storage.reset();
      n       = 0;
      storage = {static_cast<T *>(allocate_large(new_size * sizeof(T))),
                 Free{new_size * sizeof(T)}};
      n       = new_size;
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
        free_large(pointer, size);
      }

      std::size_t size;
    };

    std::unique_ptr<T, Free> storage;
    std::size_t              n = 0;
  };
} // namespace dealvem::internal

#endif
