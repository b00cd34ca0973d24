#include <unordered_map>

#include "grid/formats/file_mesh.h"
#include "grid/formats/tokenizer.h"

namespace dealvem::internal
{
  namespace
  {
    /// Reads versions 2 and 4.1, as text or binary. libgmsh would run scripts found beside the
    /// file.
    class GmshParser
    {
    public:
      explicit GmshParser(const std::string_view text)
        : in(text)
      {}

      FileMesh
      parse()
      {
        while (!in.at_end())
          {
            const std::string section = in.keyword("a section");
            if (section[0] != '$')
              in.fail("expected a section such as $Nodes, found ", Tokenizer::quoted(section), '.');
            const std::string end = "$end" + section.substr(1);
            in.skip_line();
            if (section == "$meshformat")
              read_format();
            else if (section == "$entities" || section == "$partitionedentities")
              read_entities(section != "$entities");
            else if (section == "$nodes")
              read_nodes();
            else if (section == "$elements")
              read_elements();
            else
              while (!in.at_end() && in.peek() != end)
                in.skip_line();
            in.expect(end.c_str());
          }
        return std::move(mesh);
      }

    private:
      double
      real()
      {
        return in.value({NumberType::Kind::real, 8}, "a coordinate");
      }

      double
      integer()
      {
        return in.value({NumberType::Kind::signed_integer, 4}, "an integer");
      }

      double
      tag()
      {
        return version < 4 ?
                 integer() :
                 in.value({NumberType::Kind::unsigned_integer, size_bytes}, "a tag or count");
      }

      std::size_t
      count()
      {
        return in.checked_count(tag(), "a count", 2);
      }

      /// Version 2 has this count as text even in a binary file.
      std::size_t
      section_count()
      {
        if (version == 0)
          in.fail("the section $MeshFormat must come first.");
        if (version >= 4)
          return count();
        const std::size_t n = in.count("the number of entries");
        in.skip_line();
        return n;
      }

      void
      skip_tags(const std::size_t n)
      {
        for (std::size_t i = 0; i < n; ++i)
          tag();
      }

      void
      read_format()
      {
        version = in.real("the version");
        if (!(version >= 2 && version < 3) && version != 4.1)
          in.fail(
            "Gmsh files of version ", version, " are not supported. Save as version 2.2 or 4.1.");
        const bool binary = in.integer("the file type") != 0;
        size_bytes        = in.integer("the data size") == 4 ? 4 : 8;
        if (binary)
          {
            in.skip_line();
            in.set_binary(false);
            in.set_binary(integer() != 1);
          }
      }

      void
      read_entities(const bool partitioned)
      {
        if (partitioned)
          {
            tag();
            for (std::size_t n = 2 * count(); n > 0; --n)
              integer();
          }
        const std::array<std::size_t, 4> counts = {{count(), count(), count(), count()}};
        for (unsigned int dimension = 0; dimension < 4; ++dimension)
          for (std::size_t i = 0; i < counts[dimension]; ++i)
            {
              const double entity = integer();
              if (partitioned)
                {
                  integer();
                  integer();
                  for (std::size_t n = count(); n > 0; --n)
                    integer();
                }
              for (unsigned int k = 0; k < (dimension == 0 ? 3 : 6); ++k)
                real();
              for (std::size_t n = count(); n > 0; --n)
                groups[dimension].emplace(entity, std::abs(integer()));
              for (std::size_t n = dimension > 0 ? count() : 0; n > 0; --n)
                integer();
            }
      }

      void
      add_node(const double node)
      {
        if (!nodes.emplace(node, mesh.n_vertices() + 1).second)
          in.fail("node ", node, " is defined twice.");
        const double x = real(), y = real(), z = real();
        mesh.add_vertex(x, y, z, in.is_binary() ? 0 : in.line());
      }

      void
      read_nodes()
      {
        std::size_t n = section_count();
        for (; version < 4 && n > 0; --n)
          add_node(tag());
        for (skip_tags(version < 4 ? 0 : 3); n > 0; --n)
          {
            const double dimension = integer();
            integer();
            const std::size_t n_parameters =
              integer() != 0 ? in.checked_count(dimension, "a dimension", 1) : 0;
            std::vector<double> tags;
            for (std::size_t k = count(); k > 0; --k)
              tags.push_back(tag());
            for (const double node : tags)
              {
                add_node(node);
                for (std::size_t k = 0; k < n_parameters; ++k)
                  real();
              }
          }
      }

      /// Of a curved element, only the corners are used.
      void
      add_element(const double type, const double group)
      {
        static const std::map<double, std::pair<unsigned int, unsigned int>> corners_and_nodes = {
          {15, {1, 1}},  {1, {2, 2}},   {8, {2, 3}},   {26, {2, 4}},  {27, {2, 5}},
          {28, {2, 6}},  {2, {3, 3}},   {9, {3, 6}},   {20, {3, 9}},  {21, {3, 10}},
          {22, {3, 12}}, {23, {3, 15}}, {24, {3, 15}}, {25, {3, 21}}, {3, {4, 4}},
          {16, {4, 8}},  {10, {4, 9}},  {36, {4, 16}}, {37, {4, 25}}, {38, {4, 36}}};
        const auto shape = corners_and_nodes.find(type);
        if (shape == corners_and_nodes.end() || shape->first != type)
          in.fail("the element type ",
                  type,
                  " is a volume cell or not known. Only points, lines, triangles and "
                  "quadrilaterals can be read.");
        const auto [n_corners, n_nodes] = shape->second;
        std::array<double, 4> corners   = {};
        for (unsigned int k = 0; k < n_corners; ++k)
          {
            const double node  = tag();
            const auto   found = nodes.find(node);
            if (found == nodes.end())
              in.fail("the node index ", node, " is out of range: no such node is defined.");
            corners[k] = found->second;
          }
        skip_tags(n_nodes - n_corners);
        // Version 2 repeats an element for each further physical group.
        if (n_corners == 1 || std::exchange(previous_corners, corners) == corners)
          return;
        if (n_corners == 2)
          return mesh.add_boundary_edge(corners[0], corners[1], group);
        mesh.add_cell(in.is_binary() ? 0 : in.line(), group);
        for (unsigned int k = 0; k < n_corners; ++k)
          mesh.add_corner(corners[k]);
      }

      void
      read_version_2_element(const double type, const std::size_t n_tags)
      {
        const double group = n_tags > 0 ? tag() : 0;
        skip_tags(n_tags > 0 ? n_tags - 1 : 0);
        add_element(type, group);
      }

      void
      read_elements()
      {
        const std::size_t n = section_count();
        skip_tags(version < 4 ? 0 : 3);
        for (std::size_t i = 0; i < n;)
          if (version >= 4)
            {
              const double dimension = integer(), entity = integer(), type = integer();
              const auto  &of_dimension = groups[dimension == 1 ? 1 : 2];
              const auto   group        = of_dimension.find(entity);
              for (std::size_t k = count(); k > 0; --k)
                {
                  tag();
                  add_element(type, group != of_dimension.end() ? group->second : 0);
                }
              ++i;
            }
          else if (in.is_binary())
            {
              const double type = integer();
              for (std::size_t k = count(), n_tags = count(); k > 0; --k, ++i)
                {
                  tag();
                  read_version_2_element(type, n_tags);
                }
            }
          else
            {
              tag();
              const double type = integer();
              read_version_2_element(type, count());
              ++i;
            }
      }

      Tokenizer                                in;
      FileMesh                                 mesh{1};
      double                                   version    = 0;
      unsigned int                             size_bytes = 8;
      std::unordered_map<double, unsigned int> nodes;
      /// The first physical group of each entity, by dimension.
      std::array<std::unordered_map<double, double>, 4> groups;
      std::array<double, 4>                             previous_corners = {};
    };
  } // namespace

  FileMesh
  parse_gmsh(const std::string_view text)
  {
    return GmshParser(text).parse();
  }
} // namespace dealvem::internal
