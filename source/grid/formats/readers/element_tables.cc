// The text formats of finite element codes that are a table of nodes and tables of elements:
// AVS UCD, libMesh's XDA, COMSOL and UGRID.

#include <set>

#include "grid/formats/readers/element_tables.h"

namespace dealvem::internal
{
  namespace
  {
    /// A table of UCD's data: the sizes of the arrays, a line "name, unit" for each, and a row for
    /// each node or element. @p index_of takes a row's label, and gives the object or
    /// invalid_index.
    void
    read_ucd_arrays(Tokenizer                                 &in,
                    const std::size_t                          n_rows,
                    const FileMesh::ArrayPlace                 place,
                    const std::function<unsigned int(double)> &index_of,
                    FileMesh                                  &mesh)
    {
      std::vector<MeshArray> arrays(in.count("the number of arrays", 4));
      double                 width = 0;
      for (MeshArray &array : arrays)
        width += array.n_components = in.count("the size of an array");
      in.checked_count(width * static_cast<double>(n_rows), "the number of values", 2);
      std::set<std::string> names;
      for (MeshArray &array : arrays)
        {
          if (array.n_components == 0)
            in.fail("an array has no components.");
          in.at_end();
          const std::string_view line = in.rest_of_line();
          array.name                  = trimmed(line.substr(0, line.find(',')));
          while (array.name.empty() || !names.insert(array.name).second)
            array.name += concat('_', names.size() + 1);
          array.values.assign(n_rows * array.n_components,
                              std::numeric_limits<double>::quiet_NaN());
        }
      for (std::size_t row = 0; row < n_rows; ++row)
        {
          const std::size_t index = index_of(in.label("the number of a node or a cell"));
          for (MeshArray &array : arrays)
            for (unsigned int k = 0; k < array.n_components; ++k)
              if (const double value = in.real("a value"); index != invalid_index)
                array.values[index * array.n_components + k] = value;
        }
      for (const MeshArray &array : arrays)
        mesh.add_array(place, array.name, array.n_components, 0, array.values);
    }

    /// COMSOL writes a word behind its length.
    std::string
    read_counted_word(Tokenizer &in)
    {
      in.count("the length of a word", 1);
      return in.keyword("a word");
    }

    void
    read_comsol_elements(Tokenizer &in, FileMesh &mesh)
    {
      using namespace element_tables;
      const std::map<std::string, std::size_t> corners = {
        {"vtx", 1}, {"edg", 2}, {"edg2", 2}, {"tri", 3}, {"tri2", 3}, {"quad", 4}, {"quad2", 4}};
      const std::string kind = read_counted_word(in);
      if (corners.count(kind) == 0)
        refuse_kind(in, kind);
      const std::size_t n_nodes = in.count("the number of nodes of an element");
      if (n_nodes < corners.at(kind))
        in.fail("an element has ", n_nodes, " nodes, too few for its kind.");
      std::vector<std::vector<double>> elements(in.count("the number of elements", 2 * n_nodes));
      for (std::vector<double> &nodes : elements)
        nodes = read_labels(in, n_nodes);
      const std::size_t n_ids = in.count("the number of geometric entity indices");
      if (n_ids != 0 && n_ids != elements.size())
        in.fail(
          "there are ", n_ids, " geometric entity indices for ", elements.size(), " elements.");
      for (std::vector<double> &nodes : elements)
        {
          const double id = n_ids > 0 ? in.label("a geometric entity index") : 0;
          // A quadrilateral lists its corners row by row.
          if (corners.at(kind) == 4)
            std::swap(nodes[2], nodes[3]);
          if (corners.at(kind) > 2 && n_nodes > corners.at(kind) &&
              !mesh.sort_side_nodes(nodes, corners.at(kind)))
            {
              mesh.warn(
                "Some elements of the kind ",
                Tokenizer::quoted(kind),
                " have no nodes near the middles of their sides, and are read as straight.");
              nodes.resize(corners.at(kind));
            }
          if (kind != "vtx")
            add_shape(in, nodes, corners.at(kind), id, mesh);
        }
    }
  } // namespace

  FileMesh
  parse_ucd(const MeshFile &file)
  {
    using namespace element_tables;
    const std::map<std::string, Shape> shapes = {{"pt", {1, 1}},
                                                 {"line", {2, 2}},
                                                 {"line2", {2, 3}},
                                                 {"tri", {3, 3}},
                                                 {"tri2", {3, 6}},
                                                 {"quad", {4, 4}},
                                                 {"quad2", {4, 8}},
                                                 {"tet", {4, 4, true}},
                                                 {"tet2", {4, 10, true}},
                                                 {"pyr", {5, 5, true}},
                                                 {"pyr2", {5, 13, true}},
                                                 {"prism", {6, 6, true}},
                                                 {"prism2", {6, 15, true}},
                                                 {"hex", {8, 8, true}},
                                                 {"hex2", {8, 20, true}}};
    Tokenizer                          in(file.text);
    FileMesh                           mesh(0);
    NodeLabels                         labels;
    const std::size_t                  n_nodes = in.count("the number of nodes"),
                      n_elements               = in.count("the number of cells");
    mesh.minus_one_on_faces                    = FileIds::MinusOne::no_id;
    const std::vector<double> data_sizes       = read_labels(in, 3);
    if (data_sizes[2] > 0)
      mesh.warn("The file's model data are not used.");
    // The indices of the polygons and of the solids, by their labels.
    std::array<std::unordered_map<double, unsigned int>, 2> cells;
    for (std::size_t v = 0; v < n_nodes; ++v)
      {
        labels.add(in.label("a node's number"), mesh, in);
        read_vertex(in, 3, mesh);
      }
    for (std::size_t i = 0; i < n_elements; ++i)
      {
        const double      label = in.label("a cell's number"), id = in.label("a material id");
        const std::string kind = in.keyword("a cell's kind");
        if (shapes.count(kind) == 0)
          refuse_kind(in, kind);
        if (const Shape &shape = shapes.at(kind);
            data_sizes[1] > 0 && shape.n_corners > 2 &&
            !cells[shape.is_solid ? 1 : 0]
               .emplace(label, shape.is_solid ? mesh.n_solids() : mesh.n_cells())
               .second)
          in.fail("cell ", label, " is defined twice, so its data cannot be told apart.");
        std::vector<double> nodes = read_labels(in, shapes.at(kind).n_nodes);
        for (double &node : nodes)
          node = labels.index_of(node, in);
        if (const std::size_t n = shapes.at(kind).n_corners; shapes.at(kind).is_solid)
          {
            // The apex or the top comes first.
            std::rotate(nodes.data(), nodes.data() + (n < 6 ? 1 : n / 2), nodes.data() + n);
            mesh.add_solid(in.line(), id);
            mesh.add_faces(standard_faces(n), nodes);
            mesh.add_solid_nodes(nodes, n, NodeOrder::by_places);
          }
        else if (kind != "pt")
          add_shape(in, nodes, shapes.at(kind).n_corners, id, mesh);
        else if (id > 0)
          mesh.warn("The ids of single points are not used: conditions are given on edges.");
      }
    if (data_sizes == std::vector<double>(3, 0.) && in.next_is_number())
      in.fail("there are more cells than the ", n_elements, " that the file declares.");
    using Place = FileMesh::ArrayPlace;
    if (data_sizes[0] > 0)
      read_ucd_arrays(
        in,
        n_nodes,
        Place::vertices,
        [&](const double label) { return static_cast<unsigned int>(labels.index_of(label, in)); },
        mesh);
    if (data_sizes[1] > 0)
      read_ucd_arrays(
        in,
        n_elements,
        mesh.dim() == 3 ? Place::solids : Place::polygons,
        [&](const double label) {
          const auto found = cells[mesh.dim() - 2].find(label);
          return found != cells[mesh.dim() - 2].end() ? found->second : invalid_index;
        },
        mesh);
    return mesh;
  }

  FileMesh
  parse_xda(const MeshFile &file)
  {
    using namespace element_tables;
    const std::map<double, Shape> shapes = {
      {3, {3, 3}}, {4, {3, 6}}, {5, {4, 4}}, {6, {4, 8}}, {7, {4, 9}}};
    Tokenizer in(file.text);
    require(in.peek() == "deal",
            "only the XDA files that start with DEAL can be read, as in deal.II.");
    in.expect("deal");
    std::array<std::size_t, 6> counts = {};
    for (std::size_t &count : counts)
      {
        in.skip_line();
        count = in.count("a count", 0);
      }
    const std::vector<double> types = read_labels(in,
                                                  in.checked_count(static_cast<double>(counts[5]),
                                                                   "the number of blocks",
                                                                   4)),
                              sizes = read_labels(in, types.size());
    // The rest of this line, and the two of the id and the title.
    in.skip_line();
    for (unsigned int line = 0; line < 2 && !in.next_is_number(); ++line)
      in.skip_line();

    FileMesh mesh(0);
    for (std::size_t block = 0; block < types.size(); ++block)
      {
        if (shapes.count(types[block]) == 0)
          refuse_kind(in, concat(types[block]));
        for (std::size_t n =
               in.checked_count(types.size() == 1 ? static_cast<double>(counts[0]) : sizes[block],
                                "the number of elements",
                                6);
             n > 0;
             --n)
          add_shape(in,
                    read_labels(in, shapes.at(types[block]).n_nodes),
                    shapes.at(types[block]).n_corners,
                    0,
                    mesh);
      }
    for (std::size_t v = 0; v < counts[1]; ++v)
      read_vertex(in, 3, mesh);
    for (std::size_t i = 0; i < counts[3]; ++i)
      {
        const std::size_t cell = in.count("an element", 0), side = in.count("a side", 0);
        if (cell >= mesh.n_cells())
          in.fail("a boundary condition names the element ", cell, ", which is out of range.");
        const unsigned int first = mesh.data.cell_offsets[cell],
                           n     = mesh.data.cell_offsets[cell + 1] - first;
        mesh.add_boundary_edge(mesh.data.cell_vertices[first + side % n],
                               mesh.data.cell_vertices[first + (side + 1) % n],
                               in.label("a boundary id"));
      }
    return mesh;
  }

  FileMesh
  parse_comsol(const MeshFile &file)
  {
    using namespace element_tables;
    Tokenizer in(file.text);
    read_labels(in, 2);
    for (const char *list : {"the number of tags", "the number of types"})
      for (std::size_t n = in.count(list); n > 0; --n)
        read_counted_word(in);
    read_labels(in, 3);
    if (read_counted_word(in) != "mesh" || in.label("the version") != 4)
      in.fail("the first object is not a mesh of version 4, which COMSOL writes from 4.4 on.");
    const std::size_t dimension  = in.count("the dimension", 0),
                      n_vertices = in.count("the number of vertices");
    FileMesh mesh(in.count("the lowest vertex index", 0));
    for (std::size_t v = 0; v < n_vertices; ++v)
      read_vertex(in, dimension, mesh);
    for (std::size_t n = in.count("the number of element types"); n > 0; --n)
      read_comsol_elements(in, mesh);
    if (!in.at_end())
      mesh.warn("The objects after the mesh, such as selections, are not used.");
    while (!in.at_end())
      if (in.keyword("a word") == "4" && !in.at_line_end() && in.peek() == "mesh")
        in.fail("there is a second mesh. Export the geometry as one union.");
    return mesh;
  }

  FileMesh
  parse_ugrid(const MeshFile &file)
  {
    using namespace element_tables;
    Tokenizer         in(file.text);
    const std::size_t n_vertices       = in.count("the number of nodes"),
                      n_triangles      = in.count("the number of triangles"),
                      n_quadrilaterals = in.count("the number of quadrilaterals");
    require(read_labels(in, 4) == std::vector<double>(4, 0.),
            "the file has volume cells. Only flat cells can be read.");
    FileMesh mesh(1);
    for (std::size_t v = 0; v < n_vertices; ++v)
      read_vertex(in, 3, mesh);
    for (std::size_t cell = 0; cell < n_triangles + n_quadrilaterals; ++cell)
      {
        const std::size_t n = cell < n_triangles ? 3 : 4;
        add_shape(in, read_labels(in, n), n, 0, mesh);
      }
    for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
      mesh.add_material(cell, in.label("a surface id"));
    for (std::size_t n = in.at_end() ? 0 : in.count("the number of lines"); n > 0; --n)
      {
        const std::vector<double> line = read_labels(in, 3);
        mesh.add_boundary_edge(line[0], line[1], line[2]);
      }
    return mesh;
  }
} // namespace dealvem::internal
