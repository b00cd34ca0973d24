#ifndef dealvem_io_inflation_h
#define dealvem_io_inflation_h

#include <string>
#include <string_view>

namespace dealvem::internal
{
  /// How much compressed data may inflate to, in all: 64 MiB plus 200 times the file's size.
  class InflationBudget
  {
  public:
    explicit InflationBudget(const std::size_t file_size)
      : limit((std::size_t(64) << 20) + 200 * file_size)
    {}

    /// Append a block that inflates to @p size bytes at most.
    void
    inflate_zlib(std::string_view compressed, std::string &out, std::size_t size);
    void
    inflate_lz4(std::string_view compressed, std::string &out, std::size_t size);
    void
    inflate_lzma(std::string_view compressed, std::string &out, std::size_t size);

    /// Throw if @p size more bytes would be too many.
    void
    check(double size) const;

  private:
    char *
    reserve(std::string &out, std::size_t size);

    std::size_t limit, used = 0;
  };

  /// The first @p size bytes of a zlib stream, or as many as can be had.
  std::string
  inflated_start(std::string_view compressed, std::size_t size);

  /// The contents of a file of @p file_size bytes. If it is gzipped, those of all its members.
  std::string
  read_inflated(const std::string &path, std::size_t file_size);
} // namespace dealvem::internal

#endif
