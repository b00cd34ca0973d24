#include <zlib.h>

#include "io/records.h"

namespace dealvem::internal
{
  namespace
  {
    constexpr std::uint32_t format_version = 2;

    std::string
    signature_of(const Saved what)
    {
      return what == Saved::mesh ? "dealvem checkpoint\n" : "dealvem DoF handler\n";
    }

    std::uint32_t
    checksum_of(const Bytes &bytes)
    {
      return crc32_z(0, reinterpret_cast<const Bytef *>(bytes.data()), bytes.size());
    }

    template <typename Number>
    void
    write_raw(std::ostream &out, const Number number)
    {
      out.write(reinterpret_cast<const char *>(&number), sizeof(number));
    }

    void
    read_raw(std::istream &in, void *target, const std::size_t n)
    {
      require(in.read(static_cast<char *>(target), n).good(), "it is cut off.");
    }
  } // namespace

  void
  write_signature(std::ostream &out, const Saved what)
  {
    out << signature_of(what);
    write_raw(out, format_version);
  }

  void
  read_signature(std::istream &in, const Saved what)
  {
    const std::string expected = signature_of(what);
    std::string       found(expected.size(), ' ');
    found.resize(in.read(found.data(), found.size()).gcount());
    require(expected.compare(0, found.size(), found) == 0,
            what == Saved::mesh ? "it is not a checkpoint of a dealvem mesh." :
                                  "it is not a DoF handler of dealvem.");
    std::uint32_t version = 0;
    read_raw(in, &version, sizeof(version));
    require(version >= 1 && version <= format_version,
            "it has the format version ",
            version,
            ", but this dealvem reads the versions 1 to ",
            format_version,
            '.');
  }

  void
  write_record(std::ostream &out, const Bytes &contents)
  {
    write_raw<std::uint64_t>(out, contents.size());
    out.write(contents.data(), contents.size());
    write_raw(out, checksum_of(contents));
  }

  Bytes
  read_record(std::istream &in)
  {
    std::uint64_t size = 0;
    read_raw(in, &size, sizeof(size));
    // Step by step, so that a damaged size allocates no more than the file holds.
    Bytes contents;
    while (contents.size() < size)
      {
        const std::size_t step = std::min<std::uint64_t>(size - contents.size(), 1 << 22);
        contents.resize(contents.size() + step);
        read_raw(in, &contents[contents.size() - step], step);
      }
    std::uint32_t checksum = 0;
    read_raw(in, &checksum, sizeof(checksum));
    require(checksum == checksum_of(contents), "it is damaged: a checksum is wrong.");
    return contents;
  }

  void
  require_end(std::istream &in)
  {
    require(in.peek() == std::istream::traits_type::eof(),
            "it is damaged: it goes on after its end.");
  }
} // namespace dealvem::internal
