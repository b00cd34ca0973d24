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

    enum class Overrun
    {
      refuse,
      stop
    };

    /// Append the inflated zlib or gzip stream to @p out, which should not grow past @p
    /// declared_size.
    void
    inflate(std::string_view compressed,
            std::string     &out,
            std::size_t      declared_size,
            Overrun          overrun = Overrun::refuse);

    /// Append one of VTK's blocks, which inflates to @p size bytes at most.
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

} // namespace dealvem::internal

#endif
