#ifndef dealvem_io_base64_h
#define dealvem_io_base64_h

#include <ostream>
#include <string>
#include <string_view>

namespace dealvem::internal
{
  void
  write_base64(std::ostream &out, const void *data, std::size_t n_bytes);

  /// Decodes a text piece by piece. Unlike deal.II's decoder, which does the work, it takes white
  /// space and recurring padding: VTK's writers encode a header and its data apart or as one.
  class Base64Reader
  {
  public:
    explicit Base64Reader(const std::string_view text)
      : text(text)
    {}

    /// The next @p n bytes. Throws if there are fewer.
    std::string
    read(std::size_t n);

  private:
    /// Up to @p n_groups groups of four digits, the last one padded; fewer where the digits end.
    std::string
    next_digits(std::size_t n_groups);

    std::string_view text;
    std::size_t      position = 0;
    std::string      surplus;
  };
} // namespace dealvem::internal

#endif
