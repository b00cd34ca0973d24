#include <lz4.h>
#include <lzma.h>
#include <zlib.h>

#include <cstring>

#include "base/errors.h"
#include "io/inflation.h"

namespace dealvem::internal
{
  namespace
  {
    constexpr const char *damaged_data = "the compressed data are damaged or cut off.";
  }

  void
  InflationBudget::check(const double size) const
  {
    require(size <= static_cast<double>(limit - used),
            "the compressed data inflate to more than the limit of ",
            limit >> 20,
            " MiB (64 MiB plus 200 times the file's size).");
  }

  void
  InflationBudget::inflate_zlib(const std::string_view compressed,
                                std::string           &out,
                                const std::size_t      size)
  {
    uLongf    length = size;
    const int status = uncompress(reinterpret_cast<Bytef *>(reserve(out, size)),
                                  &length,
                                  reinterpret_cast<const Bytef *>(compressed.data()),
                                  compressed.size());
    require(status != Z_BUF_ERROR,
            "the compressed data inflate to more than the declared ",
            size,
            " bytes.");
    require(status == Z_OK, damaged_data);
    out.resize(out.size() - size + length);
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
    require(length >= 0, damaged_data);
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
            damaged_data);
    out.resize(out.size() - size + length);
  }

  std::string
  inflated_start(const std::string_view compressed, const std::size_t size)
  {
    std::string start(size, '\0');
    uLongf      length = size;
    uncompress(reinterpret_cast<Bytef *>(start.data()),
               &length,
               reinterpret_cast<const Bytef *>(compressed.data()),
               compressed.size());
    return start.substr(0, length);
  }

  std::string
  read_inflated(const std::string &path, const std::size_t file_size)
  {
    const std::unique_ptr<gzFile_s, int (*)(gzFile)> file(gzopen(path.c_str(), "rb"), gzclose);
    require(file != nullptr, "cannot read the file: ", std::strerror(errno), '.');
    const InflationBudget budget(file_size);
    std::string           contents;
    contents.reserve(file_size);
    std::vector<char> buffer(std::size_t(1) << 16);
    for (int length = 0; (length = gzread(file.get(), buffer.data(), buffer.size())) > 0;)
      {
        budget.check(static_cast<double>(contents.size() + length));
        contents.append(buffer.data(), length);
      }
    int status = Z_OK;
    gzerror(file.get(), &status);
    require(status != Z_ERRNO, "cannot read the file: ", std::strerror(errno), '.');
    require(status == Z_OK, damaged_data);
    return contents;
  }
} // namespace dealvem::internal
