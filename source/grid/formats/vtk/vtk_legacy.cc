#include <charconv>

#include "grid/formats/common/parsers.h"
#include "grid/formats/vtk/vtk_piece.h"

namespace dealvem::internal
{
  namespace
  {
    /// VTK writes a blank in a name as %20.
    std::string
    decode_name(const std::string_view word)
    {
      std::string name;
      for (std::size_t i = 0; i < word.size(); ++i)
        if (unsigned int code = 0;
            word[i] == '%' && i + 2 < word.size() &&
            std::from_chars(&word[i + 1], &word[i + 2] + 1, code, 16).ptr == &word[i + 2] + 1)
          {
            name += static_cast<char>(code);
            i += 2;
          }
        else
          name += word[i];
      return name;
    }

    class LegacyVTKParser
    {
    public:
      explicit LegacyVTKParser(const MeshFile &file)
        : in(file.text)
        , piece(file.options)
      {}

      FileMesh
      parse()
      {
        read_header();
        // Cell data follow this order of the lists, whatever their order in the file.
        const std::array<std::pair<std::string, double>, 5> kinds = {
          {{"cells", 0},
           {"vertices", VTKPiece::vertices},
           {"lines", VTKPiece::lines},
           {"polygons", VTKPiece::polygons},
           {"triangle_strips", VTKPiece::strips}}};
        std::map<std::string, CellLists> lists;
        while (!in.at_end())
          if (const std::string key = in.keyword("a keyword"); key == "points")
            {
              const std::size_t n = in.count("the number of points", 6);
              piece.points        = read_array(3 * n, in.word("a type"), 3);
            }
          else if (key == "cell_types")
            piece.types = read_array(in.count("the number of cells"), "int");
          else if (std::any_of(kinds.begin(), kinds.end(), [&](const auto &kind) {
                     return kind.first == key;
                   }))
            {
              if (!lists.emplace(key, read_cells()).second)
                in.fail("there is a second list of ", key, '.');
            }
          else if (key == "cell_data" || key == "point_data")
            {
              place    = key == "cell_data" ? Place::cells : Place::points;
              n_tuples = in.count("the number of values", 0);
            }
          else if (key == "field")
            read_field();
          else
            read_attribute(key);

        for (const auto &[key, type] : kinds)
          {
            piece.add_cells(lists[key].ends, lists[key].indices);
            if (type != 0 && !lists[key].ends.empty())
              piece.types.resize(piece.offsets.size() - 1, type);
          }
        piece.take_streams_from_cells();
        for (const auto &[name, values] : point_arrays)
          piece.add_point_array(name, values, mesh);
        piece.add_to(mesh);
        return std::move(mesh);
      }

    private:
      enum class Place
      {
        data_set,
        points,
        cells
      };

      struct CellLists
      {
        std::vector<double> ends, indices;
      };

      void
      read_header()
      {
        // The first line looks like a comment, and the second is a title that may be anything.
        for (unsigned int line = 0; line < 100 && !is_encoding(in.peek()); ++line)
          in.skip_line();
        for (Tokenizer ahead = in;
             is_encoding(ahead.keyword("ASCII or BINARY")) && ahead.peek() != "dataset";
             ahead = in)
          {
            in.at_end();
            in.skip_line();
          }
        const std::string encoding = in.keyword("ASCII or BINARY");
        require(is_encoding(encoding),
                "this is not a legacy VTK file: its third line is neither ASCII nor BINARY.");
        in.expect("dataset");
        if (const std::string dataset = in.keyword("the kind of data set");
            dataset != "unstructured_grid" && dataset != "polydata")
          in.fail("the data set is ",
                  Tokenizer::quoted(dataset),
                  ". Only UNSTRUCTURED_GRID and POLYDATA can be read.");
        if (encoding == "binary")
          in.set_binary(true);
      }

      static bool
      is_encoding(const std::string &word)
      {
        return word == "ascii" || word == "binary";
      }

      std::vector<double>
      read_array(const std::size_t      n,
                 const std::string_view type_name,
                 const std::size_t      n_components = 1)
      {
        const NumberType type = NumberType::from_name(type_name);
        if (in.is_binary())
          in.skip_line();
        std::vector<double> values(in.checked_count(
          static_cast<double>(n), "the length of an array", in.is_binary() ? type.size : 2));
        for (double &value : values)
          value = in.value(type, "a number");
        skip_metadata(n_components);
        return values;
      }

      /// It ends with an empty line, but a component with no name has an empty line too.
      void
      skip_metadata(const std::size_t n_components)
      {
        if (in.peek() != "metadata")
          return;
        in.expect("metadata");
        in.skip_line();
        for (std::string line; !(line = to_lower(in.rest_of_line())).empty();)
          if (line == "component_names")
            for (std::size_t c =
                   in.checked_count(static_cast<double>(n_components), "the number of names", 1);
                 c > 0;
                 --c)
              in.skip_line();
      }

      CellLists
      read_cells()
      {
        const std::size_t n    = in.count("the number of cells"),
                          size = in.count("the size of the cell list");
        std::vector<double> ends, indices;
        if (in.peek() == "offsets")
          {
            in.expect("offsets");
            ends = read_array(n, in.word("a type"));
            ends.erase(ends.begin(), ends.begin() + (n > 0 ? 1 : 0));
            in.expect("connectivity");
            indices = read_array(size, in.word("a type"));
          }
        else
          {
            const std::vector<double> list = read_array(size, "int");
            for (auto entry = list.begin(); entry != list.end();)
              {
                const double length = *entry++;
                if (!(length >= 0 && length <= static_cast<double>(list.end() - entry)))
                  in.fail("cell ",
                          ends.size(),
                          " declares ",
                          length,
                          " vertices, more than its list holds.");
                const auto first =
                  std::exchange(entry, entry + static_cast<std::ptrdiff_t>(length));
                indices.insert(indices.end(), first, entry);
                ends.push_back(static_cast<double>(indices.size()));
              }
            if (ends.size() != n)
              in.fail("the list holds ", ends.size(), " cells, but declares ", n, '.');
          }
        return {std::move(ends), std::move(indices)};
      }

      /// Read an array that may hold ids, and step over any other without a look at its values.
      void
      read_data(const std::string &name,
                const std::string &type,
                const std::size_t  n_components,
                const std::size_t  n_rows)
      {
        const std::size_t n =
          in.checked_count(static_cast<double>(n_components) * static_cast<double>(n_rows),
                           "the length of an array",
                           0);
        if (type == "string" || type == "utf8_string" || type == "variant")
          skip_strings(in.checked_count(static_cast<double>(n), "the number of strings", 1),
                       in.is_binary() && type != "variant");
        else if (type == "bit" && in.is_binary())
          {
            in.skip_line();
            in.skip_values((n + 7) / 8, 1);
          }
        else if (place == Place::points && n_components == 1 &&
                 IdArrays::normalized(name) == "rationalweights")
          piece.rational_weights = read_array(n, type);
        else if (place == Place::cells && n_components == 3 &&
                 IdArrays::normalized(name) == "higherorderdegrees")
          piece.degrees = read_array(n, type, 3);
        else if (place == Place::cells && n_components == 1 && piece.cell_arrays.is_used(name))
          piece.cell_arrays.add(name, read_array(n, type == "bit" ? "char" : type));
        else if (place == Place::points && n_components == 1 && piece.is_used_on_points(name))
          point_arrays.emplace_back(name, read_array(n, type == "bit" ? "char" : type));
        else
          {
            if ((place == Place::cells && n_components == 1) ||
                (place == Place::data_set && n == 2))
              try_to_keep(name, type == "bit" ? "char" : type, n);
            else if (place == Place::cells && piece.cell_arrays.is_used(name))
              piece.cell_arrays.add(name, {});
            if (in.is_binary())
              in.skip_line();
            in.skip_values(n, in.is_binary() ? NumberType::from_name(type).size : 0);
          }
        skip_metadata(n_components);
      }

      void
      try_to_keep(const std::string &name, const std::string &type, const std::size_t n)
      {
        const Tokenizer start = in;
        try
          {
            if (place == Place::cells)
              piece.cell_arrays.add(name, read_array(n, type));
            else
              VTKPiece::add_field_array(name, read_array(n, type), mesh);
          }
        catch (const ExcVEM &)
          {
            mesh.warn("The array '", name, "' is not used, and cannot be read.");
          }
        in = start;
      }

      void
      read_field()
      {
        in.name("the field's name");
        for (std::size_t n = in.count("the number of arrays"); n > 0; --n)
          if (const std::string name = decode_name(in.name("an array's name"));
              to_lower(name) != "null_array")
            {
              const std::size_t n_components = in.count("the number of components", 0),
                                n_rows       = in.count("the number of tuples", 0);
              read_data(name, in.keyword("a type"), n_components, n_rows);
            }
      }

      /// A line each, or in binary a length whose two top bits say whether it has 8, 4, 2 or 1
      /// bytes.
      void
      skip_strings(std::size_t n, const bool binary)
      {
        const auto byte = [&] {
          return static_cast<std::uint64_t>(
            in.value({NumberType::Kind::unsigned_integer, 1}, "a string"));
        };
        for (in.skip_line(); n > 0; --n)
          if (!binary)
            in.skip_line();
          else
            {
              const std::uint64_t first  = byte();
              std::uint64_t       length = first % 64;
              for (unsigned int k = 1; k < 8U >> (first / 64); ++k)
                length = 256 * length + byte();
              for (; length > 0; --length)
                byte();
            }
      }

      void
      read_attribute(const std::string &key)
      {
        static const std::map<std::string, unsigned int> widths = {{"scalars", 1},
                                                                   {"global_ids", 1},
                                                                   {"pedigree_ids", 1},
                                                                   {"edge_flags", 1},
                                                                   {"vectors", 3},
                                                                   {"normals", 3},
                                                                   {"tensors6", 6},
                                                                   {"tensors", 9}};
        const auto                                       width  = widths.find(key);
        if (width == widths.end() && key != "color_scalars" && key != "lookup_table" &&
            key != "texture_coordinates")
          return skip_unknown_section(key);
        const std::string name = decode_name(in.name("an array's name"));
        if (width == widths.end())
          {
            const std::size_t size = in.count("a size", 0);
            const std::string type =
              key == "texture_coordinates" ? in.keyword("a type") : "unsigned_char";
            const Place owner = std::exchange(place, Place::data_set);
            read_data("", type, size, key == "lookup_table" ? 4 : n_tuples);
            place = owner;
            return;
          }
        const std::string type         = in.keyword("a type");
        const std::size_t n_components = key == "scalars" && !in.at_line_end() ?
                                           in.count("the number of components", 0) :
                                           width->second;
        if (key == "scalars" && in.peek() == "lookup_table")
          {
            in.expect("lookup_table");
            in.name("the table's name");
          }
        read_data(name, type, n_components, n_tuples);
      }

      /// Among the data, go on to the next section that may hold ids or cells.
      void
      skip_unknown_section(const std::string &key)
      {
        if (place == Place::data_set || key[0] < 'a' || key[0] > 'z')
          in.fail(
            "expected a keyword such as POINTS or CELLS, found ", Tokenizer::quoted(key), '.');
        mesh.warn("The section ", Tokenizer::quoted(key), " is not known, and not used.");
        const std::array<std::string, 10> starts = {{"scalars",
                                                     "field",
                                                     "cell_data",
                                                     "point_data",
                                                     "cells",
                                                     "cell_types",
                                                     "polygons",
                                                     "triangle_strips",
                                                     "lines",
                                                     ""}};
        for (in.skip_line(); std::find(starts.begin(), starts.end(), in.peek()) == starts.end();
             in.skip_line())
          in.at_end();
      }

      Tokenizer                                                in;
      VTKPiece                                                 piece;
      FileMesh                                                 mesh{0};
      std::vector<std::pair<std::string, std::vector<double>>> point_arrays;
      Place                                                    place    = Place::data_set;
      std::size_t                                              n_tuples = 0;
    };
  } // namespace

  FileMesh
  parse_legacy_vtk(const MeshFile &file)
  {
    return LegacyVTKParser(file).parse();
  }
} // namespace dealvem::internal
