// A file of nodes beside one of elements: polyhedra in the RF format, or TetGen's tetrahedra.

#include "grid/formats/common/face_table.h"
#include "grid/formats/common/parsers.h"

namespace dealvem::internal
{
  namespace
  {
    struct NodesAndElements
    {
      using Columns = std::vector<std::vector<double>>;

      static Columns
      make_columns(const Tokenizer &in, const std::size_t n_columns, const std::size_t n_rows)
      {
        in.checked_count(static_cast<double>(n_columns) * static_cast<double>(n_rows),
                         "the number of attributes",
                         2);
        return Columns(n_rows > 0 ? n_columns : 0);
      }

      static void
      read_attributes(Tokenizer &in, Columns &columns)
      {
        for (std::vector<double> &column : columns)
          column.push_back(in.real("an attribute"));
      }

      /// TetGen's attributes have no names, and so get their numbers from 1.
      void
      add_arrays(const FileMesh::ArrayPlace place, const char *stem, const Columns &columns)
      {
        for (std::size_t k = 0; k < columns.size(); ++k)
          mesh.add_array(place, concat(stem, k + 1), 1, 0, columns[k]);
      }

      void
      read_nodes(Tokenizer in)
      {
        const std::size_t n = in.count("the number of vertices");
        if (in.label("the dimension") != 3)
          in.fail("the dimension is not 3. Triangle's plane meshes cannot be read.");
        const std::size_t n_attributes = in.count("the number of attributes", 0),
                          n_markers    = in.count("the number of markers", 0);
        Columns attributes             = make_columns(in, n_attributes, n);
        for (std::size_t v = 0; v < n; ++v)
          {
            labels.add(in.label("a vertex's number"), mesh, in);
            mesh.read_vertex(in);
            read_attributes(in, attributes);
            in.skip_values(n_markers, 0);
          }
        add_arrays(FileMesh::ArrayPlace::vertices, "point_attribute_", attributes);
      }

      std::vector<double>
      read_vertices(Tokenizer &in, const std::size_t n) const
      {
        std::vector<double> vertices(n);
        for (double &vertex : vertices)
          vertex = labels.index_of(in.label("a vertex index"), in);
        return vertices;
      }

      /// The second number is 0 in an RF file, and the number of nodes in TetGen's.
      void
      read_elements(Tokenizer in)
      {
        const std::size_t n_cells = in.count("the number of cells");
        n_nodes                   = in.count("the number of nodes of a cell", 0);
        if (n_nodes != 0 && n_nodes != 4 && n_nodes != 10)
          in.fail(
            "the second number is ", n_nodes, ", but 0 in an RF file and 4 or 10 in TetGen's.");
        const std::size_t n_attributes = n_nodes > 0 ? in.count("the number of attributes", 0) : 0;
        Columns           attributes   = make_columns(in, n_attributes, n_cells);
        for (unsigned int cell = 0; cell < n_cells; ++cell)
          {
            in.label("a cell's number");
            mesh.add_solid(in.line(), 0);
            if (n_nodes > 0)
              {
                const std::vector<double> nodes = read_vertices(in, n_nodes);
                mesh.add_faces(standard_faces(4), nodes);
                mesh.add_solid_nodes(nodes, 4, NodeOrder::by_places);
              }
            else
              for (std::size_t n = in.count("the number of faces"); n > 0; --n)
                {
                  in.label("a face's number");
                  mesh.add_face(read_vertices(in, in.count("the number of vertices")));
                }
            read_attributes(in, attributes);
          }
        add_arrays(FileMesh::ArrayPlace::solids, "cell_attribute_", attributes);
        // The region comes last. An attribute with fractions is a quantity, and no id.
        if (!attributes.empty() &&
            std::all_of(attributes.back().begin(), attributes.back().end(), [](const double value) {
              return value == std::floor(value);
            }))
          for (unsigned int cell = 0; cell < n_cells; ++cell)
            mesh.add_solid_material(cell, attributes.back()[cell]);
        if (!in.at_end())
          in.fail("there are more cells than the ", n_cells, " that the file declares.");
      }

      void
      read_faces(Tokenizer in)
      {
        const std::size_t n           = in.count("the number of faces");
        const bool        has_markers = in.label("the number of markers") > 0;
        for (std::size_t face = 0; face < n && has_markers; ++face, in.skip_line())
          {
            in.label("a face's number");
            const std::vector<double> vertices = read_vertices(in, 3);
            in.skip_values(n_nodes == 10 ? 3 : 0, 0);
            in.require_on_line("a marker");
            mesh.add_boundary_face(vertices, in.label("a marker"));
          }
      }

      FileMesh    mesh{0};
      NodeLabels  labels;
      std::size_t n_nodes = 0;
    };
  } // namespace

  FileMesh
  parse_node_ele(const MeshFolder &folder)
  {
    NodesAndElements parser;
    folder.parse(".node", [&](const std::string_view text) { parser.read_nodes(Tokenizer(text)); });
    folder.parse(".ele",
                 [&](const std::string_view text) { parser.read_elements(Tokenizer(text)); });
    if (parser.n_nodes > 0)
      folder.parse_if_present(
        ".face", [&](const std::string_view text) { parser.read_faces(Tokenizer(text)); });
    return std::move(parser.mesh);
  }
} // namespace dealvem::internal
