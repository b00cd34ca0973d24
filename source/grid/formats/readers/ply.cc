#include <optional>

#include "grid/formats/common/id_arrays.h"
#include "grid/formats/common/parsers.h"

namespace dealvem::internal
{
  namespace
  {
    struct PlyProperty
    {
      /// In lower case, and as the file spells it.
      std::string               name, spelling;
      NumberType                type;
      std::optional<NumberType> count_type;
      std::vector<double>       values = {};
    };

    struct PlyElement
    {
      bool
      has(const std::string &property) const
      {
        return std::any_of(properties.begin(), properties.end(), [&](const PlyProperty &other) {
          return other.name == property;
        });
      }

      std::string              name;
      std::size_t              count;
      std::vector<PlyProperty> properties;
    };

    std::vector<PlyElement>
    read_ply_header(Tokenizer &in)
    {
      in.expect("ply");
      std::string             format;
      std::vector<PlyElement> elements;
      for (std::string key; (key = in.keyword("'end_header'")) != "end_header"; in.skip_line())
        if (key == "format")
          format = in.keyword("the format");
        else if (key == "element")
          elements.push_back(
            {in.keyword("the element's name"), in.count("the number of elements", 1), {}});
        else if (key == "property" && !elements.empty())
          {
            std::optional<NumberType> count_type;
            if (in.peek() == "list")
              {
                in.expect("list");
                count_type = NumberType::from_name(in.word("a type"));
              }
            const NumberType  type = NumberType::from_name(in.word("a type"));
            const std::string name(in.name("the property's name"));
            elements.back().properties.push_back({to_lower(name), name, type, count_type});
          }
        else if (key != "comment" && key != "obj_info")
          in.fail("expected a line of a PLY header, found ", Tokenizer::quoted(key), '.');

      if (format != "ascii" && format != "binary_little_endian" && format != "binary_big_endian")
        in.fail("the PLY format ", Tokenizer::quoted(format), " is not known.");
      in.skip_line();
      if (format != "ascii")
        in.set_binary(format == "binary_big_endian");
      return elements;
    }
  } // namespace

  FileMesh
  parse_ply(const MeshFile &file)
  {
    Tokenizer           in(file.text);
    FileMesh            mesh(0);
    std::vector<double> corners;
    IdArrays            arrays(file.options);
    for (PlyElement &element : read_ply_header(in))
      {
        const bool is_vertex = element.name == "vertex", is_face = element.name == "face";
        require(!is_vertex || (element.has("x") && element.has("y")),
                "the vertices have no properties x and y.");
        require(!is_face || element.has("vertex_indices") || element.has("vertex_index"),
                "the faces have no property vertex_indices.");
        require(is_face || element.count == 0 || element.name == "edge" ||
                  !(element.has("vertex_indices") || element.has("vertex_index")),
                "the elements of the kind ",
                Tokenizer::quoted(element.name),
                " are cells that cannot be read. Export them as faces.");
        if (!is_vertex && !is_face && element.count > 0)
          mesh.warn("The elements of the kind ", Tokenizer::quoted(element.name), " are not used.");
        for (std::size_t i = 0; i < element.count && !element.properties.empty(); ++i)
          {
            std::array<double, 3> point = {};

            corners.clear();
            for (PlyProperty &property : element.properties)
              for (std::size_t n =
                     property.count_type ?
                       in.checked_count(
                         in.value(*property.count_type, "a list's length"), "a list's length", 1) :
                       1;
                   n > 0;
                   --n)
                if (const double value = in.value(property.type, "a number");
                    is_vertex &&
                    (property.name == "x" || property.name == "y" || property.name == "z"))
                  point[property.name[0] - 'x'] = value;
                else if (property.name == "vertex_indices" || property.name == "vertex_index")
                  corners.push_back(value);
                else if (is_face || is_vertex)
                  property.values.push_back(value);

            const unsigned int line = in.is_binary() ? 0 : in.line();
            if (is_vertex)
              mesh.add_vertex(point[0], point[1], point[2], line);
            if (is_face)
              {
                mesh.add_cell(line);
                for (const double corner : corners)
                  mesh.add_corner(corner);
              }
          }
        for (PlyProperty &property : element.properties)
          if (property.count_type && !property.values.empty())
            mesh.warn("The list ", Tokenizer::quoted(property.spelling), " is not used.");
          else if (!property.values.empty())
            {
              mesh.add_array(is_face ? FileMesh::ArrayPlace::polygons :
                                       FileMesh::ArrayPlace::vertices,
                             property.spelling,
                             1,
                             0,
                             property.values);
              if (is_face)
                arrays.add(property.name, std::move(property.values));
            }
      }
    if (!in.is_binary() && !in.at_end())
      in.fail("there is more after the elements that the header declares.");
    const std::vector<double> ids = arrays.choose(mesh.n_cells(), false, mesh).of_cells;
    for (unsigned int cell = 0; cell < ids.size(); ++cell)
      mesh.add_material(cell, ids[cell]);
    return mesh;
  }
} // namespace dealvem::internal
