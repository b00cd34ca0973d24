#ifndef dealvem_parallel_packing_h
#define dealvem_parallel_packing_h

#include <cstdint>
#include <cstring>
#include <type_traits>
#include <vector>

namespace dealvem::internal
{
  using Bytes = std::vector<char>;

  /// Whether the bytes of a T can travel between ranks. deal.II's points count, though their
  /// copy constructor is not trivial.
  template <typename T>
  constexpr bool is_plain_data = std::is_standard_layout_v<T> &&std::is_trivially_destructible_v<T>;

  template <typename T>
  void
  pack(Bytes &bytes, const T &item)
  {
    static_assert(is_plain_data<T>);
    const char *first = reinterpret_cast<const char *>(&item);
    bytes.insert(bytes.end(), first, first + sizeof(T));
  }

  template <typename T, typename Allocator>
  void
  pack(Bytes &bytes, const std::vector<T, Allocator> &items)
  {
    static_assert(is_plain_data<T>);
    pack<std::uint64_t>(bytes, items.size());
    const char *first = reinterpret_cast<const char *>(items.data());
    bytes.insert(bytes.end(), first, first + items.size() * sizeof(T));
  }

  /// Reads back what pack() wrote, in the same order and with the same types.
  class Unpacker
  {
  public:
    explicit Unpacker(const Bytes &bytes)
      : position(bytes.data())
    {}

    template <typename T>
    T
    get()
    {
      T item;
      read(&item, 1);
      return item;
    }

    template <typename T, typename Allocator>
    void
    append_to(std::vector<T, Allocator> &items)
    {
      const auto n = get<std::uint64_t>();
      items.resize(items.size() + n);
      if (n > 0)
        read(&items[items.size() - n], n);
    }

  private:
    template <typename T>
    void
    read(T *items, const std::size_t n)
    {
      static_assert(is_plain_data<T>);
      std::memcpy(static_cast<void *>(items), position, n * sizeof(T));
      position += n * sizeof(T);
    }

    const char *position;
  };
} // namespace dealvem::internal

#endif
