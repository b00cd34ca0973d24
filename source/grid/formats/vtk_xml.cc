#include <pugixml.hpp>

#include "grid/formats/tokenizer.h"
#include "grid/formats/vtk_piece.h"

namespace dealvem::internal
{
  namespace
  {
    /// Raw bytes, or base64 in which padding may recur: writers encode header and data apart or as
    /// one.
    class ByteSource
    {
    public:
      ByteSource(const std::string_view text, const bool base64)
        : text(text)
        , base64(base64)
      {}

      std::string
      read(const double size)
      {
        require(size <= static_cast<double>(text.size() - position),
                "an array is cut off, or declares more bytes than the file has.");
        const auto n = static_cast<std::size_t>(size);
        if (!base64)
          return std::string(text.substr(std::exchange(position, position + n), n));
        std::string bytes;
        while (bytes.size() < n)
          {
            require(position < text.size(), "an array is cut off.");
            const char c     = text[position++];
            const int  digit = c >= 'A' && c <= 'Z' ? c - 'A' :
                               c >= 'a' && c <= 'z' ? c - 'a' + 26 :
                               c >= '0' && c <= '9' ? c - '0' + 52 :
                               c == '+'             ? 62 :
                               c == '/'             ? 63 :
                                                      -1;
            require(digit >= 0 || c == '=' || (c > 0 && c <= ' '),
                    "an array is cut off or is not valid base64.");
            n_bits = c == '=' ? 0 : digit < 0 ? n_bits : n_bits + 6;
            bits   = digit < 0 ? bits : bits << 6 | digit;
            if (n_bits >= 8)
              bytes += static_cast<char>(bits >> (n_bits -= 8));
          }
        return bytes;
      }

    private:
      std::string_view text;
      bool             base64;
      std::size_t      position = 0;
      unsigned int     bits = 0, n_bits = 0;
    };

    pugi::xml_node
    child_named(const pugi::xml_node &node, const char *lower_case_name)
    {
      return node.find_child(
        [&](const pugi::xml_node &child) { return to_lower(child.name()) == lower_case_name; });
    }

    /// The value in lower case; empty if there is none.
    std::string
    attribute_of(const pugi::xml_node &node, const char *lower_case_name)
    {
      return to_lower(node
                        .find_attribute([&](const pugi::xml_attribute &attribute) {
                          return to_lower(attribute.name()) == lower_case_name;
                        })
                        .value());
    }

    double
    number_of(const pugi::xml_node &node, const char *lower_case_name)
    {
      const std::string text   = attribute_of(node, lower_case_name);
      char             *end    = nullptr;
      const long long   number = std::strtoll(text.c_str(), &end, 10);
      require(number >= 0 && Tokenizer(end).at_end(),
              "the attribute ",
              lower_case_name,
              " is ",
              Tokenizer::quoted(text),
              ", which is not a count.");
      return static_cast<double>(number);
    }

    class VTKXMLParser
    {
    public:
      explicit VTKXMLParser(const std::string_view text)
        : budget(text.size())
      {
        // Raw appended data are not XML, so the document is closed before them.
        std::string xml(text.substr(0, text.find("<AppendedData")));
        if (xml.size() < text.size())
          {
            const std::size_t start = text.find('_', text.find('>', xml.size()));
            require(start != std::string_view::npos,
                    "the file is cut off before its appended data.");
            appended = text.substr(start + 1);
            xml      = std::string(text.substr(0, start)) + "</AppendedData></VTKFile>";
          }
        if (const pugi::xml_parse_result result = document.load_buffer(
              xml.data(), xml.size(), pugi::parse_default, pugi::encoding_utf8);
            !result)
          fail("line ",
               1 +
                 std::count(xml.begin(),
                            xml.begin() + std::min<std::ptrdiff_t>(
                                            result.offset, static_cast<std::ptrdiff_t>(xml.size())),
                            '\n'),
               ": the XML is cut off or not valid (",
               result.description(),
               ").");
        root        = child_named(document, "vtkfile");
        big_endian  = attribute_of(root, "byte_order") == "bigendian";
        header_type = {NumberType::Kind::unsigned_integer,
                       attribute_of(root, "header_type") == "uint64" ? 8U : 4U};
        compressor  = attribute_of(root, "compressor");
      }

      FileMesh
      parse()
      {
        const bool           is_grid = !child_named(root, "unstructuredgrid").empty();
        const pugi::xml_node dataset = child_named(root, is_grid ? "unstructuredgrid" : "polydata");
        require(!dataset.empty(), "the file holds neither an UnstructuredGrid nor PolyData.");
        FileMesh mesh(0);
        for (const pugi::xml_node &node : dataset.children())
          if (to_lower(node.name()) == "piece")
            read_piece(node, is_grid).add_to(mesh);
        return mesh;
      }

    private:
      VTKPiece
      read_piece(const pugi::xml_node &node, const bool is_grid)
      {
        VTKPiece                  piece;
        const pugi::xml_node      points = child_named(child_named(node, "points"), "dataarray");
        const bool                plane  = number_of(points, "numberofcomponents") == 2;
        const std::vector<double> coordinates =
          read_array(points, "points", (plane ? 2 : 3) * number_of(node, "numberofpoints"));
        for (std::size_t i = 0; i < coordinates.size(); ++i)
          {
            piece.points.push_back(coordinates[i]);
            if (plane && i % 2 == 1)
              piece.points.push_back(0);
          }

        using List                       = std::tuple<const char *, const char *, double>;
        const std::vector<List> polydata = {{"verts", "numberofverts", VTKPiece::vertices},
                                            {"lines", "numberoflines", VTKPiece::lines},
                                            {"polys", "numberofpolys", VTKPiece::polygons},
                                            {"strips", "numberofstrips", VTKPiece::strips}};
        for (const auto &[element, count, type] :
             is_grid ? std::vector<List>{{"cells", "numberofcells", 0}} : polydata)
          {
            const pugi::xml_node list       = child_named(node, element);
            const auto           read_named = [&](const char *name, const double length) {
              return read_array(list.find_child([&](const pugi::xml_node &array) {
                return attribute_of(array, "name") == name;
              }),
                                name,
                                length);
            };
            const std::vector<double> ends = read_named("offsets", number_of(node, count));
            piece.add_cells(ends, read_named("connectivity", ends.empty() ? 0 : ends.back()));
            if (is_grid)
              piece.types = read_named("types", number_of(node, count));
            piece.types.resize(piece.offsets.size() - 1, type);
          }

        for (const pugi::xml_node &array : child_named(node, "celldata").children())
          if (const std::string name = attribute_of(array, "name");
              VTKPiece::is_id_array(name) && number_of(array, "numberofcomponents") <= 1 &&
              attribute_of(array, "type") != "string")
            piece.id_arrays[name] =
              read_array(array, name, static_cast<double>(piece.types.size()));
        return piece;
      }

      std::vector<double>
      read_array(const pugi::xml_node &array, const std::string &name, const double length)
      {
        std::vector<double> values;
        if (length == 0)
          return values;
        require(!array.empty(), "the array '", name, "' is missing.");
        std::string text;
        for (const pugi::xml_node &child : array.children())
          text += child.value();
        try
          {
            if (const std::string format = attribute_of(array, "format"); format == "ascii")
              for (Tokenizer in(text, ""); !in.at_end();)
                values.push_back(in.real("a number"));
            else
              {
                const double offset = number_of(array, "offset");
                require(format != "appended" || offset <= static_cast<double>(appended.size()),
                        "the file is cut off before the array's offset.");
                const NumberType  type = NumberType::from_name(attribute_of(array, "type"));
                const std::string bytes =
                  read_bytes(format == "appended" ?
                               ByteSource(appended.substr(static_cast<std::size_t>(offset)),
                                          attribute_of(child_named(root, "appendeddata"),
                                                       "encoding") != "raw") :
                               ByteSource(text, true),
                             length * type.size);
                values.resize(bytes.size() / type.size);
                for (std::size_t i = 0; i < values.size(); ++i)
                  values[i] = type.decode(bytes.data() + i * type.size, big_endian);
              }
            require(static_cast<double>(values.size()) == length,
                    "it has ",
                    values.size(),
                    " values where ",
                    length,
                    " are declared.");
          }
        catch (const ExcVEM &error)
          {
            fail("in the array '", name, "': ", error.what());
          }
        return values;
      }

      std::string
      read_bytes(ByteSource source, const double expected_size)
      {
        const auto header_entry = [&] {
          return header_type.decode(source.read(header_type.size).data(), big_endian);
        };
        if (compressor.empty())
          return source.read(header_entry());
        require(compressor == "vtkzlibdatacompressor",
                "the compressor ",
                Tokenizer::quoted(compressor),
                " is not supported. Save with zlib or without compression.");
        budget.check(expected_size);
        const double n_blocks = header_entry(), block_size = header_entry(),
                     last_size = header_entry();
        budget.check((n_blocks - 1) * block_size + (last_size > 0 ? last_size : block_size));
        std::vector<double> sizes;
        while (static_cast<double>(sizes.size()) < n_blocks)
          sizes.push_back(header_entry());
        std::string bytes;
        for (const double size : sizes)
          budget.inflate(
            source.read(size), bytes, static_cast<std::size_t>(std::max(expected_size, 0.)));
        return bytes;
      }

      InflationBudget    budget;
      pugi::xml_document document;
      pugi::xml_node     root;
      std::string_view   appended;
      std::string        compressor;
      NumberType         header_type = {};
      bool               big_endian  = false;
    };
  } // namespace

  FileMesh
  parse_vtk_xml(const std::string_view text)
  {
    return VTKXMLParser(text).parse();
  }
} // namespace dealvem::internal
