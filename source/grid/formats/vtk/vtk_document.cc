#include "grid/formats/vtk/vtk_document.h"
#include "io/base64.h"

namespace dealvem::internal
{
  pugi::xml_node
  child_named(const pugi::xml_node &node, const char *lower_case_name)
  {
    return node.find_child(
      [&](const pugi::xml_node &child) { return to_lower(child.name()) == lower_case_name; });
  }

  std::string
  exact_attribute_of(const pugi::xml_node &node, const char *lower_case_name)
  {
    return node
      .find_attribute([&](const pugi::xml_attribute &attribute) {
        return to_lower(attribute.name()) == lower_case_name;
      })
      .value();
  }

  std::string
  attribute_of(const pugi::xml_node &node, const char *lower_case_name)
  {
    return to_lower(exact_attribute_of(node, lower_case_name));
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

  pugi::xml_node
  array_named(const pugi::xml_node &list, const char *name)
  {
    return list.find_child(
      [&](const pugi::xml_node &array) { return attribute_of(array, "name") == name; });
  }

  std::vector<double>
  unpack_bits(const std::string_view bytes, const std::size_t n)
  {
    std::vector<double> bits(n);
    for (std::size_t k = 0; k < n; ++k)
      bits[k] = static_cast<unsigned char>(bytes[k / 8]) >> (7 - k % 8) & 1;
    return bits;
  }

  VTKDocument::VTKDocument(const std::string_view text)
    : budget(text.size())
  {
    // Raw appended data are not XML, so the document is closed before them.
    std::string xml(text.substr(0, text.find("<AppendedData")));
    if (xml.size() < text.size())
      {
        const std::size_t start = text.find('_', text.find('>', xml.size()));
        require(start != std::string_view::npos, "the file is cut off before its appended data.");
        appended = text.substr(start + 1);
        xml      = std::string(text.substr(0, start)) + "</AppendedData></VTKFile>";
      }
    if (const pugi::xml_parse_result result =
          document.load_buffer(xml.data(), xml.size(), pugi::parse_default, pugi::encoding_utf8);
        !result)
      fail("line ",
           1 + std::count(xml.begin(),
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
    is_raw      = attribute_of(child_named(root, "appendeddata"), "encoding") == "raw";
    if (!is_raw && !appended.empty())
      root.find_node([&](const pugi::xml_node &node) {
        offsets.insert(std::strtoull(attribute_of(node, "offset").c_str(), nullptr, 10));
        return false;
      });
  }

  std::vector<double>
  VTKDocument::read_array(const pugi::xml_node &array, const std::string &name, const double length)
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
        else if (attribute_of(array, "type") == "bit")
          {
            const double      n_bytes = std::ceil(length / 8);
            const std::string bytes   = format == "appended" ?
                                          read_appended(number_of(array, "offset"), n_bytes) :
                                          read_bytes(decode_base64_pieces(text), n_bytes);
            values                    = unpack_bits(
              bytes,
              static_cast<std::size_t>(std::min(length, 8. * static_cast<double>(bytes.size()))));
          }
        else
          {
            const NumberType  type = NumberType::from_name(attribute_of(array, "type"));
            const std::string bytes =
              format == "appended" ? read_appended(number_of(array, "offset"), length * type.size) :
                                     read_bytes(decode_base64_pieces(text), length * type.size);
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
  VTKDocument::read_appended(const double offset, const double expected_size)
  {
    require(offset <= static_cast<double>(appended.size()),
            "the file is cut off before the array's offset.");
    const auto start = static_cast<std::size_t>(offset);
    if (is_raw)
      return read_bytes(appended.substr(start), expected_size);
    const auto        next = offsets.upper_bound(start);
    const std::size_t end  = next != offsets.end() ? *next : appended.size();
    return read_bytes(decode_base64_pieces(appended.substr(start, end - start)), expected_size);
  }

  std::string
  VTKDocument::read_bytes(std::string_view source, const double expected_size)
  {
    const auto take = [&](const double size) {
      require(size <= static_cast<double>(source.size()),
              "an array is cut off, or declares more bytes than the file has.");
      const std::string_view taken = source.substr(0, static_cast<std::size_t>(size));
      source.remove_prefix(taken.size());
      return taken;
    };
    const auto header_entry = [&] {
      return header_type.decode(take(header_type.size).data(), big_endian);
    };
    if (compressor.empty())
      return std::string(take(header_entry()));
    const bool is_lz4  = compressor == "vtklz4datacompressor",
               is_lzma = compressor == "vtklzmadatacompressor";
    require(is_lz4 || is_lzma || compressor == "vtkzlibdatacompressor",
            "the compressor ",
            Tokenizer::quoted(compressor),
            " is not supported. Save with zlib, LZ4, LZMA or without compression.");
    budget.check(expected_size);
    const double n_blocks = header_entry(), block_size = header_entry(), last_size = header_entry();
    budget.check((n_blocks - 1) * block_size + (last_size > 0 ? last_size : block_size));
    std::vector<double> sizes;
    while (static_cast<double>(sizes.size()) < n_blocks)
      sizes.push_back(header_entry());
    std::string bytes;
    const auto  total = static_cast<std::size_t>(std::max(expected_size, 0.));
    for (const double size : sizes)
      {
        const auto room =
          static_cast<std::size_t>(std::min(block_size, static_cast<double>(total - bytes.size())));
        if (is_lz4)
          budget.inflate_lz4(take(size), bytes, room);
        else if (is_lzma)
          budget.inflate_lzma(take(size), bytes, room);
        else
          budget.inflate_zlib(take(size), bytes, room);
      }
    return bytes;
  }

} // namespace dealvem::internal
