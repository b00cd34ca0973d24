#include <array>
#include <charconv>

#include "base/errors.h"
#include "grid/formats/libraries/container.h"
#include "grid/formats/libraries/container_headers.h"
#include "io/tokenizer.h"

namespace dealvem::internal
{
  namespace
  {
    class ContainerHeader
    {
    public:
      enum class ByteOrder
      {
        big_endian,
        little_endian
      };

      explicit ContainerHeader(std::istream &file)
        : file(file)
        , size(static_cast<double>(file.seekg(0, std::ios::end).tellg()))
      {}

      void
      go_to(const std::streamoff place)
      {
        require(static_cast<double>(place) <= size, "the file is cut off in its header.");
        file.seekg(place);
      }

      std::string
      bytes(const double n)
      {
        require_room(n);
        std::string text(static_cast<std::size_t>(n), '\0');
        file.read(text.data(), static_cast<std::streamsize>(text.size()));
        return text;
      }

      double
      integer(const unsigned int n_bytes, const ByteOrder order = ByteOrder::big_endian)
      {
        return NumberType{NumberType::Kind::unsigned_integer, n_bytes}.decode(
          bytes(n_bytes).data(), order == ByteOrder::big_endian);
      }

      void
      require_room(const double n_bytes)
      {
        const auto place = static_cast<double>(file.tellg());
        require(place >= 0 && place + n_bytes <= size,
                "the file is cut off or damaged: at byte ",
                place,
                ", its header needs ",
                n_bytes,
                " more bytes, and ",
                size - place,
                " are left.");
      }

      void
      require_end(const double end, const std::string &what) const
      {
        require(end <= size,
                "the file is cut off: it has ",
                size,
                " bytes, but ",
                what,
                " ends at byte ",
                end,
                '.');
      }

    private:
      std::istream &file;
      double        size;
    };

    /// The header lists dimensions, attributes, and variables with the places of their values.
    class ClassicNetcdfHeader
    {
    public:
      ClassicNetcdfHeader(ContainerHeader &in, const char version)
        : in(in)
        , count_size(version == 5 ? 8 : 4)
        , offset_size(version == 1 ? 4 : 8)
      {}

      void
      check()
      {
        in.go_to(4);
        const double        n_records = in.integer(count_size);
        std::vector<double> lengths;
        for (std::size_t n = list_length(); n > 0; --n)
          {
            name();
            lengths.push_back(in.integer(count_size));
          }
        skip_attributes();

        std::vector<Variable> in_records;
        double                record_size = 0;
        for (std::size_t n = list_length(); n > 0; --n)
          if (const Variable variable = read_variable(lengths); variable.is_in_records)
            {
              in_records.push_back(variable);
              record_size += padded(variable.size);
            }
          else
            in.require_end(variable.start + variable.size, concat('\'', variable.name, '\''));
        // A record with a single variable is not padded.
        if (in_records.size() == 1)
          record_size = in_records[0].size;
        for (const Variable &variable : in_records)
          if (n_records > 0)
            in.require_end(variable.start + (n_records - 1) * record_size + variable.size,
                           concat("step ", n_records, " of '", variable.name, '\''));
      }

    private:
      struct Variable
      {
        std::string name;
        double      start = 0, size = 1;
        bool        is_in_records = false;
      };

      static double
      padded(const double n_bytes)
      {
        return 4 * std::ceil(n_bytes / 4);
      }

      /// Of things that take four bytes or more.
      std::size_t
      count()
      {
        const double n = in.integer(count_size);
        in.require_room(4 * n);
        return static_cast<std::size_t>(n);
      }

      std::size_t
      list_length()
      {
        in.integer(4);
        return count();
      }

      std::string
      name()
      {
        const double length = in.integer(count_size);
        require(length <= 256, "the file's header is damaged: a name has ", length, " bytes.");
        return unpadded(in.bytes(padded(length)));
      }

      double
      size_of_type()
      {
        constexpr std::array<double, 11> sizes = {{1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8}};
        const double                     type  = in.integer(4);
        require(type >= 1 && type <= sizes.size(),
                "the file's header is damaged: the type ",
                type,
                " is not known.");
        return sizes[static_cast<std::size_t>(type) - 1];
      }

      void
      skip_attributes()
      {
        for (std::size_t n = list_length(); n > 0; --n)
          {
            name();
            const double value_size = size_of_type();
            in.bytes(padded(value_size * in.integer(count_size)));
          }
      }

      Variable
      read_variable(const std::vector<double> &lengths)
      {
        Variable variable = {name()};
        for (std::size_t n = count(); n > 0; --n)
          {
            const double dimension = in.integer(count_size);
            require(dimension < static_cast<double>(lengths.size()),
                    "the file's header is damaged: a dimension of '",
                    variable.name,
                    "' is not defined.");
            const double length = lengths[static_cast<std::size_t>(dimension)];
            variable.is_in_records |= length == 0;
            variable.size *= std::max(length, 1.);
          }
        skip_attributes();
        variable.size *= size_of_type();
        in.integer(count_size);
        variable.start = in.integer(offset_size);
        return variable;
      }

      ContainerHeader &in;
      unsigned int     count_size, offset_size;
    };

    /// The superblock's third address is the end of the file.
    void
    check_hdf5_header(ContainerHeader &in)
    {
      in.go_to(8);
      const double version = in.integer(1);
      in.go_to(version < 2 ? 13 : 9);
      const auto address_size = static_cast<unsigned int>(in.integer(1));
      if (version > 3 || (address_size != 4 && address_size != 8))
        return;
      in.go_to((version == 0 ? 24 : version == 1 ? 28 : 12) + 2 * address_size);
      in.require_end(in.integer(address_size, ContainerHeader::ByteOrder::little_endian),
                     "by its header it");
    }

    /// The header has the last byte as a block of 4096 and an offset. Version A writes them as
    /// hexadecimal text, and version B in the byte order of the file's numbers.
    void
    check_adf_header(ContainerHeader &in)
    {
      in.go_to(0);
      const std::string start = in.bytes(146);
      const auto        part  = [&](const unsigned int n_bytes) {
        if (start[25] != 'A')
          return in.integer(n_bytes,
                            start[100] == 'L' ? ContainerHeader::ByteOrder::little_endian :
                                                        ContainerHeader::ByteOrder::big_endian);
        const std::string digits = in.bytes(n_bytes);
        std::uint32_t     value  = 0;
        std::from_chars(digits.data(), digits.data() + digits.size(), value, 16);
        return static_cast<double>(value);
      };
      const double block = part(8);
      in.require_end(4096 * block + part(4) + 1, "by its header it");
    }
  } // namespace

  ContainerKind
  check_container(std::istream &file)
  {
    std::string start(24, '\0');
    file.read(start.data(), static_cast<std::streamsize>(start.size()));
    file.clear();
    ContainerHeader in(file);
    if (starts_with(start, "CDF") && (start[3] == 1 || start[3] == 2 || start[3] == 5))
      {
        ClassicNetcdfHeader(in, start[3]).check();
        return ContainerKind::classic_netcdf;
      }
    if (starts_with(start, "\211HDF\r\n\032\n"))
      {
        check_hdf5_header(in);
        return ContainerKind::hdf5;
      }
    if (start.substr(4) == "ADF Database Version")
      {
        check_adf_header(in);
        return ContainerKind::adf;
      }
    return ContainerKind::none;
  }
} // namespace dealvem::internal
