#ifndef dealvem_io_records_h
#define dealvem_io_records_h

#include <istream>
#include <ostream>

#include "base/errors.h"
#include "parallel/packing.h"

// The container of checkpoints: a signature, a version, and records that each have a length and a
// checksum. doc/checkpoints.md describes the format.

namespace dealvem::internal
{
  enum class Saved
  {
    mesh,
    dof_handler
  };

  void
  write_signature(std::ostream &out, Saved what);

  /// Throws for a foreign file, and for a version from the future.
  void
  read_signature(std::istream &in, Saved what);

  void
  write_record(std::ostream &out, const Bytes &contents);

  /// Throws if it is cut off or damaged.
  Bytes
  read_record(std::istream &in);

  void
  require_end(std::istream &in);

  inline void
  require_intact(const bool condition)
  {
    require(condition, "it is damaged: its contents contradict each other.");
  }

  inline void
  pack_text(Bytes &bytes, const std::string &text)
  {
    pack(bytes, Bytes(text.begin(), text.end()));
  }

  /// An Unpacker that does not trust its bytes.
  class Decoder
  {
  public:
    explicit Decoder(const Bytes &bytes)
      : in(bytes)
      , left(bytes.size())
    {}

    template <typename T>
    T
    get()
    {
      take(sizeof(T));
      return in.get<T>();
    }

    template <typename T>
    void
    get(std::vector<T> &items)
    {
      items.resize(get_count(sizeof(T)));
      for (T &item : items)
        item = get<T>();
    }

    /// The number of items to come, which have at least this @p size.
    std::uint64_t
    get_count(const std::size_t size)
    {
      const auto n = get<std::uint64_t>();
      require_intact(n <= left / size);
      return n;
    }

    std::string
    get_text()
    {
      Bytes letters;
      get(letters);
      return {letters.begin(), letters.end()};
    }

    bool
    at_end() const
    {
      return left == 0;
    }

  private:
    void
    take(const std::size_t size)
    {
      require_intact(size <= left);
      left -= size;
    }

    Unpacker    in;
    std::size_t left;
  };
} // namespace dealvem::internal

#endif
