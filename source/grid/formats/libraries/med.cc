#include "grid/formats/libraries/library_formats.h"
#include "grid/formats/libraries/med_fields.h"
#include "grid/formats/libraries/med_meshes.h"

namespace dealvem::internal
{
  namespace
  {
    /// Each element and node has a family, and each family lists its groups.
    class MedReader
    {
    public:
      MedReader(Container &file, const MedMesh &source)
        : file(file)
        , source(source)
        , mesh(source.dimension)
      {}

      FileMesh
      read()
      {
        require(file.number_attribute(source.place, "REP").value_or(0) == 0 &&
                  file.number_attribute(source.place, "GTY") != 1,
                "the mesh '",
                source.name,
                "' does not have Cartesian coordinates.");
        if (source.has_steps)
          mesh.file.warn("The mesh changes in time. Its first step is read.");
        read_element_families();
        if (source.is_grid)
          read_grid();
        else
          {
            read_vertices();
            read_node_groups();
            read_elements();
          }
        ranges["NOE"] = {0, mesh.file.n_vertices()};
        read_med_fields(file, source.name, ranges, mesh);
        return mesh.finish();
      }

    private:
      using Nodes    = ElementMesh::Nodes;
      using Families = std::map<double, std::vector<std::string>>;

      /// The names of the groups by the family's number, which is negative for elements.
      Families
      read_families(const std::string &kind)
      {
        Families          families;
        const std::string folder = concat(source.families, '/', kind);
        for (const std::string &name : file.children(folder))
          {
            const std::string place  = concat(folder, '/', name);
            const double      number = file.number_attribute(place, "NUM").value_or(0);
            require(std::isfinite(number), "the family '", place, "' has no number.");
            std::vector<std::string> &groups = families[number];
            for (const std::string &group : file.names(place + "/GRO/NOM", 80))
              if (!group.empty())
                groups.push_back(group);
          }
        return families;
      }

      void
      read_element_families()
      {
        const Families families = read_families("ELEME");
        // The numbers count down from -1. Salome's groups of all elements must not hide the others.
        for (const bool has_all : {false, true})
          for (auto family = families.rbegin(); family != families.rend(); ++family)
            for (const std::string &name : family->second)
              if (starts_with(name, "Group_Of_All_") == has_all)
                groups[family->first].push_back({&mesh.materials.get(name, id_in_name(name)),
                                                 &mesh.boundaries.get(name, id_in_name(name))});
        has_groups = !groups.empty();
      }

      /// Put an element into the groups of its @p family. Without any in the file, the family
      /// serves as one.
      void
      add_to_groups(const double       family,
                    const unsigned int dimension,
                    const std::size_t  cell,
                    const Nodes       &corners)
      {
        if (!has_groups && family != 0 && groups.count(family) == 0)
          {
            const std::string name = concat("family_", family);
            groups[family]         = {{&mesh.materials.get(name, std::abs(family)),
                                       &mesh.boundaries.get(name, std::abs(family))}};
          }
        const auto found = groups.find(family);
        if (found == groups.end())
          return;
        for (const auto &[material, boundary] : found->second)
          if (dimension == mesh.dimension)
            mesh.put_cell(*material, cell);
          else if (dimension + 1 == mesh.dimension)
            mesh.put_side(*boundary, corners);
          else
            mesh.note_unused(mesh.dimension == 2 ? "groups of points" : "groups of lines or points",
                             boundary->name);
      }

      std::vector<double>
      families_of(const std::string &place, const std::size_t n)
      {
        if (!file.has(place + "/FAM"))
          return std::vector<double>(n);
        std::vector<double> numbers = file.exactly(static_cast<double>(n), place + "/FAM");
        require(std::all_of(numbers.begin(),
                            numbers.end(),
                            [](const double x) { return x == std::floor(x); }),
                "'",
                place,
                "/FAM' has a number that is not whole.");
        return numbers;
      }

      /// Like all tables of MED, it has one column after the other.
      void
      read_vertices()
      {
        const std::string         place  = source.step + "/NOE/COO";
        const std::vector<double> values = file.numbers(place);
        const double              n_axes = file.number_attribute(source.place, "ESP")
                                .value_or(file.number_attribute(source.place, "DIM").value_or(0)),
                     n_vertices = file.number_attribute(place, "NBR").value_or(-1);
        require((n_axes == 2 || n_axes == 3) &&
                  n_vertices * n_axes == static_cast<double>(values.size()),
                "'",
                place,
                "' declares ",
                n_vertices,
                " vertices with ",
                n_axes,
                " coordinates, and has ",
                counted(values.size(), "value"),
                '.');
        const auto                         n = static_cast<std::size_t>(n_vertices);
        std::array<std::vector<double>, 3> coordinates;
        for (unsigned int d = 0; d < n_axes; ++d)
          coordinates[d].assign(values.data() + d * n, values.data() + (d + 1) * n);
        mesh.add_vertices(coordinates);
      }

      void
      read_node_groups()
      {
        const Families               families = read_families("NOEUD");
        std::map<std::string, Nodes> sets;
        const std::vector<double>    numbers =
          families_of(source.step + "/NOE", mesh.file.n_vertices());
        std::map<double, Nodes> members;
        for (std::size_t v = 0; v < numbers.size(); ++v)
          if (families.count(numbers[v]) > 0)
            members[numbers[v]].push_back(static_cast<double>(v + 1));
        for (const auto &[family, nodes] : members)
          for (const std::string &name : families.at(family))
            if (name != "Group_Of_All_Nodes")
              {
                mesh.count_members(nodes.size());
                sets[name].insert(sets[name].end(), nodes.begin(), nodes.end());
              }
        for (auto &[name, nodes] : sets)
          mesh.add_node_set({name, 0, std::move(nodes)});
      }

      /// The axes hold the coordinates, or for a curvilinear grid the numbers of vertices.
      void
      read_grid()
      {
        constexpr double                   max_vertices = 2e7;
        const bool                         is_curved    = file.has(source.step + "/NOE/COO");
        GridSize                           size         = {{1, 1, 1}};
        double                             n_vertices   = 1;
        std::array<std::vector<double>, 3> axes, coordinates;
        for (unsigned int d = 0; d < mesh.dimension; ++d)
          {
            const std::string place = concat(source.step, "/NOE/IN", d + 1);
            axes[d]                 = is_curved ? file.exactly(1, place) : file.numbers(place);
            const double n          = is_curved ? axes[d][0] : static_cast<double>(axes[d].size());
            require(n >= 2 && (n_vertices *= n) <= max_vertices,
                    "'",
                    place,
                    "' gives the grid ",
                    n,
                    " layers of vertices. It needs 2, and may have ",
                    max_vertices,
                    " vertices in all.");
            size[d] = static_cast<std::size_t>(n);
          }
        if (is_curved)
          read_vertices();
        for (std::size_t d = 0, stride = 1; d < mesh.dimension && !is_curved; stride *= size[d++])
          for (std::size_t v = 0; v < size[0] * size[1] * size[2]; ++v)
            coordinates[d].push_back(axes[d][v / stride % size[d]]);
        mesh.add_vertices(coordinates);
        require(static_cast<double>(mesh.file.n_vertices()) == n_vertices,
                "the grid '",
                source.name,
                "' has ",
                mesh.file.n_vertices(),
                " vertices, but ",
                n_vertices,
                " are expected.");
        read_node_groups();
        mesh.add_grid(size, 1);

        const std::string type = mesh.dimension == 2 ? "QU4" : "HE8";
        ranges["MAI." + type]  = {0, mesh.n_cells()};
        const std::vector<double> numbers =
          families_of(source.step + "/MAI/" + type, mesh.n_cells());
        for (std::size_t cell = 0; cell < numbers.size(); ++cell)
          add_to_groups(numbers[cell], mesh.dimension, cell, {});
        for (const std::string &other : file.children(source.step + "/MAI"))
          if (other != type)
            mesh.note_unused("types of a grid's faces or edges, with their groups,", other);
      }

      /// Where each list starts among @p total entries, from 0, and where the last ends.
      std::vector<std::size_t>
      read_starts(const std::string &place, const std::size_t total)
      {
        std::vector<std::size_t> starts;
        for (const double start : file.numbers(place))
          starts.push_back(index_among(start, 1, total + 1, place));
        require(!starts.empty() && starts[0] == 0 && starts.back() == total &&
                  std::is_sorted(starts.begin(), starts.end()),
                "'",
                place,
                "' does not rise from 1 to ",
                total + 1,
                '.');
        return starts;
      }

      void
      read_polyhedra(const std::string &place, const Nodes &nodes)
      {
        // Version 2 has the two names the other way round.
        std::string of_cells = place + "/IFN", of_faces = place + "/INN";
        if (file.shape(of_cells) > file.shape(of_faces))
          std::swap(of_cells, of_faces);
        const std::vector<std::size_t> faces = read_starts(of_faces, nodes.size()),
                                       cells = read_starts(of_cells, faces.size() - 1);
        const std::vector<double> families   = families_of(place, cells.size() - 1);
        for (std::size_t c = 0; c < families.size(); ++c)
          {
            add_to_groups(families[c], 3, mesh.n_cells(), {});
            mesh.add_polyhedron();
            for (std::size_t f = cells[c]; f < cells[c + 1]; ++f)
              mesh.add_face(Nodes(nodes.data() + faces[f], nodes.data() + faces[f + 1]));
          }
      }

      void
      read_block(const std::string &place, const MedType &type)
      {
        require(file.has(place + "/NOD") || !file.has(place + "/DES"),
                "'",
                place,
                "' lists its elements by their faces or edges. Save the mesh with nodal "
                "connectivity.");
        const Nodes all = file.numbers(place + "/NOD");
        if (type.name == "POE")
          {
            read_polyhedra(place, all);
            return;
          }
        const std::vector<std::size_t> starts =
          type.n_nodes == 0 ? read_starts(place + "/INN", all.size()) : std::vector<std::size_t>();
        const std::size_t n = type.n_nodes == 0 ? starts.size() - 1 : all.size() / type.n_nodes;
        if (type.n_nodes > 0)
          {
            const double declared =
              file.number_attribute(place + "/NOD", "NBR").value_or(static_cast<double>(n));
            require(declared * type.n_nodes == static_cast<double>(all.size()),
                    "'",
                    place,
                    "' declares ",
                    declared,
                    " elements of ",
                    type.n_nodes,
                    " nodes, and has ",
                    counted(all.size(), "value"),
                    '.');
          }
        const std::vector<double> families = families_of(place, n);
        ElementShape              shape    = type.shape;
        Nodes                     nodes(type.n_nodes), corners;
        for (std::size_t e = 0; e < n; ++e)
          {
            for (std::size_t k = 0; k < type.n_nodes; ++k)
              nodes[k] = all[k * n + e];
            if (type.n_nodes == 0)
              {
                nodes.assign(all.data() + starts[e], all.data() + starts[e + 1]);
                shape.n_corners = nodes.size() / (1 + shape.n_per_side);
              }
            corners.assign(nodes.data(), nodes.data() + shape.n_corners);
            add_to_groups(families[e], shape.dimension, mesh.n_cells(), corners);
            if (shape.dimension == mesh.dimension)
              mesh.add_cell(shape, nodes, ElementMesh::BaseTurn::clockwise);
          }
      }

      void
      read_elements()
      {
        // Faces and edges are elements like the cells, or have folders of their own.
        for (const std::string kind : {"MAI", "FAC", "ARE"})
          {
            const std::string              folder = concat(source.step, '/', kind, '/');
            const std::vector<std::string> names  = file.children(concat(source.step, '/', kind));
            std::set<std::string>          left(names.begin(), names.end());
            for (const MedType &type : med_types())
              if (left.erase(type.name) > 0 &&
                  (kind == "MAI" || type.shape.dimension < mesh.dimension))
                {
                  const std::size_t first = mesh.n_cells();
                  read_block(folder + type.name, type);
                  if (mesh.n_cells() > first)
                    ranges["MAI." + type.name] = {first, mesh.n_cells() - first};
                }
            if (!left.empty())
              fail("'", folder, *left.begin(), "' has elements of a type that is not known.");
          }
        for (const std::string &name : file.children(source.step + "/MST"))
          mesh.note_unused("structural elements", name);
      }

      Container     &file;
      const MedMesh &source;
      ElementMesh    mesh;
      /// For each family, its groups as materials and as boundaries.
      std::map<double, std::vector<std::pair<ElementMesh::Group *, ElementMesh::Group *>>> groups;
      bool                            has_groups = false;
      std::map<std::string, MedRange> ranges;
    };
  } // namespace

  FileMesh
  parse_med(Container &file)
  {
    std::vector<MedMesh> meshes;
    for (const std::string &name : file.children("/ENS_MAA"))
      meshes.emplace_back(file, name);
    require(!meshes.empty(), "the file has no mesh: '/ENS_MAA' is missing or empty.");
    const MedMesh &chosen =
      *std::max_element(meshes.begin(), meshes.end(), [](const auto &a, const auto &b) {
        return a.dimension < b.dimension;
      });
    FileMesh mesh = MedReader(file, chosen).read();
    for (const MedMesh &other : meshes)
      if (&other != &chosen)
        mesh.warn("The mesh '",
                  other.name,
                  "' is not used. Of the file's meshes, only '",
                  chosen.name,
                  "' is read.");
    return mesh;
  }
} // namespace dealvem::internal
