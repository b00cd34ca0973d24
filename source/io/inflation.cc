#include <lz4.h>
#include <lzma.h>
#include <zlib.h>

#include "base/errors.h"
#include "io/inflation.h"

namespace dealvem::internal
{
  void
  InflationBudget::check(const double size) const
  {
    require(size <= static_cast<double>(limit - used),
            "the compressed data inflate to more than the limit of ",
            limit >> 20,
            " MiB (64 MiB plus 200 times the file's size).");
  }

  void
  InflationBudget::inflate(const std::string_view compressed,
                           std::string           &out,
                           const std::size_t      declared_size,
                           const Overrun          overrun)
  {
    z_stream      stream        = {};
    constexpr int either_header = 32;
    if (inflateInit2(&stream, MAX_WBITS + either_header) != Z_OK)
      throw std::bad_alloc();
    const std::unique_ptr<z_stream, int (*)(z_stream *)> guard(&stream, inflateEnd);
    stream.next_in  = reinterpret_cast<Bytef *>(const_cast<char *>(compressed.data()));
    stream.avail_in = compressed.size();
    std::vector<char> buffer(std::size_t(1) << 16);
    for (int status = Z_OK; status != Z_STREAM_END;)
      {
        stream.next_out  = reinterpret_cast<Bytef *>(buffer.data());
        stream.avail_out = buffer.size();
        status           = ::inflate(&stream, Z_NO_FLUSH);
        require(status == Z_OK || status == Z_STREAM_END,
                "the compressed data are damaged or cut off.");
        const std::size_t size = buffer.size() - stream.avail_out;
        check(static_cast<double>(size));
        out.append(buffer.data(), size);
        if (overrun == Overrun::stop && out.size() >= declared_size)
          return;
        require(out.size() <= declared_size,
                "the compressed data inflate to more than the declared ",
                declared_size,
                " bytes.");
        used += size;
      }
  }

  char *
  InflationBudget::reserve(std::string &out, const std::size_t size)
  {
    check(static_cast<double>(size));
    used += size;
    out.resize(out.size() + size);
    return out.data() + out.size() - size;
  }

  void
  InflationBudget::inflate_lz4(const std::string_view compressed,
                               std::string           &out,
                               const std::size_t      size)
  {
    require(std::max(size, compressed.size()) <= LZ4_MAX_INPUT_SIZE,
            "a block is too large for LZ4.");
    const int length = LZ4_decompress_safe(compressed.data(),
                                           reserve(out, size),
                                           static_cast<int>(compressed.size()),
                                           static_cast<int>(size));
    require(length >= 0, "the compressed data are damaged or cut off.");
    out.resize(out.size() - size + length);
  }

  void
  InflationBudget::inflate_lzma(const std::string_view compressed,
                                std::string           &out,
                                const std::size_t      size)
  {
    // The strongest preset needs 65 MiB for its dictionary.
    std::uint64_t memory_limit = std::uint64_t(128) << 20;
    std::size_t   n_read = 0, length = 0;
    require(lzma_stream_buffer_decode(&memory_limit,
                                      0,
                                      nullptr,
                                      reinterpret_cast<const std::uint8_t *>(compressed.data()),
                                      &n_read,
                                      compressed.size(),
                                      reinterpret_cast<std::uint8_t *>(reserve(out, size)),
                                      &length,
                                      size) == LZMA_OK,
            "the compressed data are damaged or cut off.");
    out.resize(out.size() - size + length);
  }
} // namespace dealvem::internal
