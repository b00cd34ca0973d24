#include "grid/formats/tokenizer.h"
#include "grid/formats/vtk_piece.h"

namespace dealvem::internal
{
  namespace
  {
    class LegacyVTKParser
    {
    public:
      explicit LegacyVTKParser(const std::string_view text)
        : in(text)
      {}

      FileMesh
      parse()
      {
        read_header();
        const std::map<std::string, double> list_types = {{"vertices", VTKPiece::vertices},
                                                          {"lines", VTKPiece::lines},
                                                          {"polygons", VTKPiece::polygons},
                                                          {"triangle_strips", VTKPiece::strips}};
        while (!in.at_end())
          if (const std::string key = in.keyword("a keyword"); key == "points")
            {
              const std::size_t n = in.count("the number of points", 6);
              piece.points        = read_array(3 * n, in.word("a type"));
            }
          else if (key == "cells")
            read_cells();
          else if (key == "cell_types")
            piece.types = read_array(in.count("the number of cells"), "int");
          else if (const auto list = list_types.find(key); list != list_types.end())
            {
              read_cells();
              piece.types.resize(piece.offsets.size() - 1, list->second);
            }
          else if (key == "cell_data" || key == "point_data")
            {
              on_cells = key == "cell_data";
              n_tuples = in.count("the number of values", 0);
            }
          else if (key == "field")
            read_field();
          else
            read_attribute(key);
        FileMesh mesh(0);
        piece.add_to(mesh);
        return mesh;
      }

    private:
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
      read_array(const std::size_t n, const std::string_view type_name)
      {
        const NumberType type = NumberType::from_name(type_name);
        if (in.is_binary())
          in.skip_line();
        std::vector<double> values(in.checked_count(
          static_cast<double>(n), "the length of an array", in.is_binary() ? type.size : 2));
        for (double &value : values)
          value = in.value(type, "a number");
        if (in.peek() == "metadata")
          for (in.expect("metadata"), in.skip_line(); !in.at_line_end();)
            in.skip_line();
        return values;
      }

      void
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
        piece.add_cells(ends, indices);
      }

      void
      keep_if_ids(const std::string &name, std::vector<double> values)
      {
        if (on_cells && VTKPiece::is_id_array(name))
          piece.id_arrays[name] = std::move(values);
      }

      void
      read_field()
      {
        in.word("the field's name");
        for (std::size_t n = in.count("the number of arrays"); n > 0; --n)
          if (const std::string name = in.keyword("an array's name"); name != "null_array")
            {
              const std::size_t n_components = in.count("the number of components", 0),
                                length       = n_components * in.count("the number of tuples", 0);
              if (const std::string type = in.keyword("a type"); type != "string")
                keep_if_ids(name, read_array(length, type));
              else
                skip_strings(
                  in.checked_count(static_cast<double>(length), "the number of strings", 1));
            }
      }

      /// A line each, or in binary a length whose two top bits say whether it has 8, 4, 2 or 1
      /// bytes.
      void
      skip_strings(std::size_t n)
      {
        const auto byte = [&] {
          return static_cast<std::uint64_t>(
            in.value({NumberType::Kind::unsigned_integer, 1}, "a string"));
        };
        for (in.skip_line(); n > 0; --n)
          if (!in.is_binary())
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
          in.fail(
            "expected a keyword such as POINTS or CELLS, found ", Tokenizer::quoted(key), '.');
        const std::string name = in.keyword("an array's name");
        if (width == widths.end())
          {
            const std::size_t n = in.count("a size", 0) * (key == "lookup_table" ? 4 : n_tuples);
            read_array(n, key == "texture_coordinates" ? in.word("a type") : "unsigned_char");
            return;
          }
        const std::string_view type         = in.word("a type");
        const std::size_t      n_components = key == "scalars" && !in.at_line_end() ?
                                                in.count("the number of components", 0) :
                                                width->second;
        if (key == "scalars" && in.peek() == "lookup_table")
          {
            in.expect("lookup_table");
            in.word("the table's name");
          }
        keep_if_ids(name, read_array(n_tuples * n_components, type));
      }

      Tokenizer   in;
      VTKPiece    piece;
      bool        on_cells = false;
      std::size_t n_tuples = 0;
    };
  } // namespace

  FileMesh
  parse_legacy_vtk(const std::string_view text)
  {
    return LegacyVTKParser(text).parse();
  }
} // namespace dealvem::internal
