#include <boost/functional/hash.hpp>

#include "grid/formats/common/parsers.h"
#include "grid/formats/readers/gmsh_elements.h"
#include "grid/formats/readers/gmsh_input.h"

namespace dealvem::internal
{
  namespace
  {
    /// Reads versions 1 to 4.1, as text or binary. libgmsh would run scripts found beside the file.
    class GmshParser : private GmshInput
    {
    public:
      explicit GmshParser(const std::string_view text)
        : GmshInput(text)
      {
        if (text.find("$ElementData") != std::string_view::npos)
          elements.emplace();
      }

      FileMesh
      parse()
      {
        mesh.minus_one_on_faces = FileIds::MinusOne::no_id;
        while (!in.at_end())
          {
            const std::string section = in.keyword("a section");
            if (section[0] != '$')
              in.fail("expected a section such as $Nodes, found ", Tokenizer::quoted(section), '.');
            const std::string end = "$end" + section.substr(1);
            in.skip_line();
            if (section == "$nod" || section == "$noe")
              version = 1;
            if (section == "$meshformat")
              read_format();
            else if (section == "$physicalnames")
              read_names();
            else if (section == "$entities" && version < 4)
              read_version_3_entities();
            else if (section == "$entities" || section == "$partitionedentities")
              read_entities(section != "$entities");
            else if (section == "$nodes" || section == "$parametricnodes" || section == "$nod" ||
                     section == "$noe")
              read_nodes(section == "$parametricnodes");
            else if (section == "$elements" || section == "$elm")
              read_elements();
            else if (section == "$periodic" || section == "$nodedata" || section == "$elementdata")
              read_extra_section(section, end);
            else
              skip_section(section, end);
            in.expect(end.c_str());
          }
        require(mesh.n_cells() + mesh.n_solids() > 0 || !has_groups,
                "the file has no triangles or quadrilaterals. Once there are physical groups, Gmsh "
                "saves only their elements: "
                "add a Physical Surface, and mesh with -2.");
        require(
          mesh.n_solids() > 0 || !has_groups || !has_volumes || mesh.extent_of_polygons().is_flat,
          "the file's geometry has a volume, but its cells are missing. Once there are physical "
          "groups, Gmsh saves only their elements: add a Physical Volume, and mesh with -3.");
        // Of an edge's groups the last one listed counts, and that shall be the file's first.
        std::reverse(mesh.data.boundary_edges.begin(), mesh.data.boundary_edges.end());
        return std::move(mesh);
      }

    private:
      using Groups = std::vector<double>;
      /// Sorted and filled up with zeros, with the dimension at the end.
      using Corners = std::array<double, 9>;

      /// Before version 4 this count is text even in a binary file. From then on it counts blocks.
      std::size_t
      section_count()
      {
        if (version == 0)
          in.fail("the section $MeshFormat must come first.");
        if (version < 4)
          {
            const std::size_t n = in.count("the number of entries");
            in.skip_line();
            return n;
          }
        const std::size_t n = count();
        in.skip_values(version < 4.1 ? 1 : 3, size_bytes);
        return n;
      }

      void
      skip_section(const std::string &section, const std::string &end)
      {
        if (section == "$elementnodedata")
          mesh.warn("The file's data on the nodes of single elements are not used.");
        const std::set<std::string> without_cells = {"$ghostelements",
                                                     "$parametrizations",

                                                     "$elementnodedata",
                                                     "$interpolationscheme",
                                                     "$comments"};
        if (without_cells.count(section) == 0)
          refuse_unknown_cells(in, section, 4);
        in.skip_to_line_with(end);
      }

      /// The mesh is whole without it, so a fault in it costs a warning, unless the file is cut
      /// off.
      void
      read_extra_section(const std::string &section, const std::string &end)
      {
        const Tokenizer start = in;
        try
          {
            if (section == "$periodic")
              read_periodic_links();
            else
              read_view(section == "$nodedata");
            if (in.peek() != end)
              in.fail("the section has more entries than it declares.");
          }
        catch (const ExcVEM &error)
          {
            mesh.warn("The section ", section, " is not used from ", error.what());
            in = start;
            in.skip_to_line_with(end);
          }
      }

      void
      read_format()
      {
        version = in.real("the version");
        if (!(version >= 1 && version <= 4.1))
          in.fail("Gmsh files of version ", version, " are not supported. Save as version 4.1.");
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
      read_names()
      {
        for (std::size_t n = in.count("the number of names"); n > 0; --n)
          {
            // Before version 2.1 a name has no dimension.
            const double     first         = in.label("a dimension");
            const bool       has_dimension = in.next_is_number();
            const double     id            = has_dimension ? in.label("a physical tag") : first;
            std::string_view name          = in.rest_of_line();
            if (name.size() >= 2 && name.front() == '"')
              name = name.substr(1, name.rfind('"') - 1);
            for (const double dimension : {1, 2, 3})
              if (!has_dimension || first == dimension)
                add_name(dimension, id, name);
          }
      }

      /// Through Gmsh's API, deal.II keeps its ids in names such as "MaterialID: 3, ManifoldID: 1".
      void
      add_name(const double dimension, const double group, const std::string_view name)
      {
        if (!starts_with(name, "MaterialID:") && !starts_with(name, "BoundaryID:") &&
            !starts_with(name, "ManifoldID:"))
          return mesh.add_name(dimension, group, std::string(name));
        const auto read_id = [&](const std::string_view key, double &id) {
          if (const std::size_t start = name.find(key); start != std::string_view::npos)
            id = in.parse_real(
              trimmed(name.substr(start + key.size(), name.find(',', start) - start - key.size())),
              "an id");
        };
        read_id("MaterialID:", ids_in_names[{dimension, group}]);
        read_id("BoundaryID:", ids_in_names[{dimension, group}]);
        if (dimension == 1)
          read_id("ManifoldID:", manifold_ids[group] = -1);
      }

      Groups
      read_groups()
      {
        Groups result;
        for (std::size_t n = count(); n > 0; --n)
          result.push_back(std::abs(integer()));
        return result;
      }

      /// These are text even in a binary file.
      void
      read_version_3_entities()
      {
        const std::array<std::size_t, 4> counts = {
          {in.count("a count"), in.count("a count"), in.count("a count"), in.count("a count")}};
        for (unsigned int dimension = 0; dimension < 4; ++dimension)
          for (std::size_t i = 0; i < counts[dimension]; ++i)
            {
              Groups &of_entity = groups[{dimension, in.label("an entity")}];
              for (std::size_t n = dimension > 0 ? in.count("a count") : 0; n > 0; --n)
                in.label("a bounding entity");
              for (std::size_t n = in.count("a count"); n > 0; --n)
                of_entity.push_back(std::abs(in.label("a physical tag")));
            }
      }

      void
      read_entities(const bool partitioned)
      {
        if (partitioned)
          {
            size();
            skip_integers(2 * count());
          }
        const std::array<std::size_t, 4> counts = {{count(), count(), count(), count()}};
        has_volumes                             = counts[3] > 0;
        for (unsigned int dimension = 0; dimension < 4; ++dimension)
          for (std::size_t i = 0; i < counts[dimension]; ++i)
            {
              Groups &of_entity        = groups[{dimension, integer()}];
              double  parent_dimension = dimension;
              if (partitioned)
                {
                  parent_dimension = integer();
                  integer();
                  skip_integers(count());
                }
              in.skip_values(dimension == 0 && version >= 4.1 ? 3 : 6, 8);
              // The line between two partitions has the groups of the surface that it cuts.
              if (Groups found = read_groups(); parent_dimension == dimension)
                of_entity = std::move(found);
              if (dimension > 0)
                skip_integers(count());
            }
      }

      void
      add_node(const double label)
      {
        nodes.add(label, mesh, in);
        const double x = real(), y = real(), z = real();
        mesh.add_vertex(x, y, z, in.is_binary() ? 0 : in.line());
      }

      void
      skip_parameters(const double dimension)
      {
        in.skip_values(dimension == 1                 ? 1 :
                       dimension == 2                 ? 2 :
                       dimension == 3 && version >= 4 ? 3 :
                                                        0,
                       8);
      }

      void
      read_nodes(const bool parametric)
      {
        for (std::size_t n = section_count(); n > 0; --n)
          if (version >= 4)
            read_node_block();
          else
            {
              add_node(tag());
              if (parametric)
                {
                  const double dimension = integer();
                  integer();
                  skip_parameters(dimension);
                }
              else if (version >= 3 && integer() != 0)
                skip_parameters(integer());
            }
      }

      /// The dimension and the tag of a block's entity, which version 4.0 has the other way round.
      std::pair<double, double>
      read_block_entity()
      {
        const double first = integer(), second = integer();
        return version < 4.1 ? std::pair(second, first) : std::pair(first, second);
      }

      void
      read_node_block()
      {
        const double        dimension  = read_block_entity().first;
        const bool          parametric = integer() != 0;
        std::vector<double> labels(count());
        if (version >= 4.1)
          std::generate(labels.begin(), labels.end(), [this] { return tag(); });
        for (const double label : labels)
          {
            add_node(version >= 4.1 ? label : tag());
            skip_parameters(parametric ? dimension : 0);
          }
      }

      GmshShape
      shape_of(const double type) const
      {
        const std::optional<GmshShape> shape = gmsh_shape(type);
        if (!shape)
          in.fail("the element type ", type, " is not known.");
        return *shape;
      }

      void
      add_element(const GmshShape &shape, const Groups &ids)
      {
        element_nodes.resize(shape.n_nodes);
        for (double &node : element_nodes)
          node = nodes.index_of(tag(), in);
        if (shape.order > 1 && shape.dimension < 3)
          mesh.add_element_curves(element_nodes, shape.n_corners, shape.order - 1);
        const bool is_in_group =
          std::any_of(ids.begin(), ids.end(), [](const double id) { return id != 0; });
        has_groups = has_groups || is_in_group;
        if (shape.dimension == 0 && is_in_group)
          mesh.warn("The physical points are not used: conditions are given on edges.");
        if (shape.dimension == 0)
          return;
        const unsigned int cell = shape.dimension > 1 ? find_or_add_cell(shape) : 0;
        if (elements && shape.dimension > 1)
          (*elements)[element_tag] = {shape.dimension, cell};
        for (const double group : ids)
          {
            const auto   named = ids_in_names.find({shape.dimension, group});
            const double id    = named != ids_in_names.end() ? named->second : group;
            if (const auto manifold = manifold_ids.find(group);
                manifold != manifold_ids.end() && shape.dimension == 1)
              mesh.add_manifold_id(element_nodes[0], element_nodes[1], manifold->second);
            if (shape.dimension == 1)
              mesh.add_boundary_edge(element_nodes[0], element_nodes[1], id);
            else if (shape.dimension == 2)
              mesh.add_material(cell, id);
            else
              mesh.add_solid_material(cell, id);
          }
      }

      /// Versions 1 and 2 repeat an element, perhaps reversed, for each further group.
      unsigned int
      find_or_add_cell(const GmshShape &shape)
      {
        const unsigned int index = shape.dimension == 2 ? mesh.n_cells() : mesh.n_solids(),
                           line  = in.is_binary() ? 0 : in.line();
        if (version < 3)
          {
            Corners key = {};
            std::partial_sort_copy(element_nodes.begin(),
                                   element_nodes.begin() + shape.n_corners,
                                   key.begin(),
                                   key.end());
            key.back() = shape.dimension;
            if (const auto [entry, is_new] = cells.emplace(key, index); !is_new)
              return entry->second;
          }
        if (shape.dimension == 3)
          {
            mesh.add_solid(line, 0);
            mesh.add_faces(standard_faces(shape.n_corners), element_nodes);
            mesh.add_solid_nodes(element_nodes,
                                 shape.n_corners,
                                 NodeOrder::gmsh,
                                 {{shape.order, shape.order, shape.order}});
            return index;
          }
        mesh.add_cell(line);
        for (unsigned int k = 0; k < shape.n_corners; ++k)
          mesh.add_corner(element_nodes[k]);
        return index;
      }

      void
      read_version_2_element(const double type, const std::size_t n_tags)
      {
        const double group = n_tags > 0 ? std::abs(integer()) : 0;
        skip_integers(n_tags > 0 ? n_tags - 1 : 0);
        add_element(shape_of(type), {group});
      }

      /// Versions 1 and 3, and version 2 as text.
      void
      read_single_element()
      {
        element_tag       = tag();
        const double type = integer();
        if (version >= 2 && version < 3)
          return read_version_2_element(type, count());
        const GmshShape   shape = shape_of(type);
        const double      group = version < 2 ? std::abs(integer()) : 0, entity = integer();
        const std::size_t n_numbers = count();
        if (n_numbers < shape.n_nodes)
          in.fail(
            "an element of type ", type, " has ", n_numbers, " nodes, not ", shape.n_nodes, '.');
        add_element(shape, version < 2 ? Groups{group} : groups[{shape.dimension, entity}]);
        skip_integers(n_numbers - shape.n_nodes);
      }

      void
      read_elements()
      {
        for (std::size_t i = 0, n = section_count(); i < n;)
          if (version >= 4)
            {
              const Groups   &ids   = groups[read_block_entity()];
              const GmshShape shape = shape_of(integer());
              for (std::size_t k = count(); k > 0; --k)
                {
                  element_tag = tag();
                  add_element(shape, ids);
                }
              ++i;
            }
          else if (in.is_binary() && version < 3)
            {
              const double type = integer();
              for (std::size_t k = count(), n_tags = count(); k > 0; --k, ++i)
                {
                  element_tag = tag();
                  read_version_2_element(type, n_tags);
                }
            }
          else
            {
              read_single_element();
              ++i;
            }
      }

      bool                has_groups = false, has_volumes = false;
      double              element_tag = 0;
      std::vector<double> element_nodes;
      /// By the tag of a group of lines.
      std::map<double, double> manifold_ids;
      /// By the dimension and the tag of the entity.
      std::map<std::pair<double, double>, Groups> groups;
      /// By the dimension and the tag of the group.
      std::map<std::pair<double, double>, double>                     ids_in_names;
      std::unordered_map<Corners, unsigned int, boost::hash<Corners>> cells;
    };
  } // namespace

  FileMesh
  parse_gmsh(const MeshFile &file)
  {
    return GmshParser(file.text).parse();
  }
} // namespace dealvem::internal
