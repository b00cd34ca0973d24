#include "grid/formats/common/parsers.h"
#include "io/inflation.h"

namespace dealvem::internal
{
  namespace
  {
    /// Walks the tagged, nested elements of a level 5 MAT-file.
    class MatlabWalker
    {
    public:
      explicit MatlabWalker(const std::string_view contents)
        : big_endian(contents[126] == 'M')
        , budget(contents.size())
      {}

      void
      walk(std::string_view bytes, const unsigned int depth)
      {
        constexpr std::size_t matrix = 14, compressed = 15;
        require(depth < 64, "the variables are nested more deeply than the limit of 64.");
        while (!bytes.empty())
          {
            require(bytes.size() >= 8, "the file is cut off.");
            // A small element keeps its size in the upper half of its type, and its data in the
            // tag.
            const std::size_t type = word(bytes, 0), size = type >> 16 != 0 ? 0 : word(bytes, 1);
            require(size <= bytes.size() - 8,
                    "the file is cut off: a variable declares ",
                    size,
                    " bytes, and ",
                    bytes.size() - 8,
                    " are left.");
            const std::string_view data = bytes.substr(8, size);
            if (type == compressed)
              {
                std::string inflated = inflated_start(data, 256);
                if (depth > 0 || !is_unused_array(inflated))
                  {
                    const std::size_t declared = inflated.size() >= 8 ? word(inflated, 1) + 16 : 0;
                    inflated.clear();
                    budget.inflate_zlib(data, inflated, declared);
                    walk(inflated, depth + 1);
                  }
              }
            if (type == matrix && size >= 32)
              {
                check_dimensions(data);
                walk(data, depth + 1);
              }
            bytes.remove_prefix(
              std::min(bytes.size(), 8 + (type == compressed ? size : (size + 7) / 8 * 8)));
          }
      }

    private:
      std::size_t
      word(const std::string_view bytes, const std::size_t i) const
      {
        return static_cast<std::size_t>(NumberType{NumberType::Kind::unsigned_integer, 4}.decode(
          bytes.data() + 4 * i, big_endian));
      }

      /// Of such an array matio reads the @p start alone, so it may be of any size.
      bool
      is_unused_array(const std::string_view start) const
      {
        constexpr std::size_t characters = 4, last_numeric_class = 15;
        if (start.size() < 48 || word(start, 4) % 256 < characters ||
            word(start, 4) % 256 > last_numeric_class || word(start, 7) > 64)
          return false;
        const std::size_t tag = 8 + (word(start, 7) + 7) / 8 * 2;
        if (start.size() < 4 * tag + 8)
          return false;
        const bool        is_small = word(start, tag) >> 16 != 0;
        const std::size_t length   = is_small ? word(start, tag) >> 16 : word(start, tag + 1);
        const std::string name(start.substr(4 * tag + (is_small ? 4 : 8), length));
        return length < 64 && name.size() == length && name.find('\0') == std::string::npos &&
               !is_matlab_mesh_variable(name);
      }

      /// Each entry of a dense array takes a byte at least; a structure may have no fields.
      void
      check_dimensions(const std::string_view matrix) const
      {
        constexpr std::size_t sparse = 5, last_numeric_class = 15;
        if (const std::size_t array_class = word(matrix, 2) % 256;
            array_class == sparse || array_class > last_numeric_class)
          return;
        double n_entries = 1;
        for (std::size_t d = 0; d < word(matrix, 5) / 4 && 4 * (7 + d) <= matrix.size(); ++d)
          n_entries *= static_cast<double>(word(matrix, 6 + d));
        require(n_entries <= static_cast<double>(matrix.size()),
                "an array declares ",
                n_entries,
                " entries in ",
                matrix.size(),
                " bytes.");
      }

      bool            big_endian;
      InflationBudget budget;
    };
  } // namespace

  void
  check_matlab_sizes(const std::string_view contents)
  {
    require(
      contents.size() >= 128 &&
        (contents.substr(126, 2) == "IM" || contents.substr(126, 2) == "MI"),
      "the file is cut off, or is not a MAT-file of version 5 or later. In Octave, save with -v7.");
    // Version 7.3 is HDF5.
    if (contents[124] != 2 && contents[125] != 2)
      MatlabWalker(contents).walk(contents.substr(128), 0);
  }
} // namespace dealvem::internal
