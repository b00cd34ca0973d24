// A file of nodes beside one of elements: polyhedra in the RF format, or TetGen's tetrahedra.

#include "grid/formats/common/face_table.h"
#include "grid/formats/common/parsers.h"

namespace dealvem::internal
{
  namespace
  {
    struct NodesAndElements
    {
      void
      read_nodes(Tokenizer in)
      {
        const std::size_t n = in.count("the number of vertices");
        if (in.label("the dimension") != 3)
          in.fail("the dimension is not 3. Triangle's plane meshes cannot be read.");
        const std::size_t n_attributes = in.count("the number of attributes", 0),
                          n_markers    = in.count("the number of markers", 0);
        for (std::size_t v = 0; v < n; ++v)
          {
            labels.add(in.label("a vertex's number"), mesh, in);
            mesh.read_vertex(in);
            in.skip_values(n_attributes + n_markers, 0);
          }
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
        for (unsigned int cell = 0; cell < n_cells; ++cell)
          {
            in.label("a cell's number");
            mesh.add_solid(in.line(), 0);
            if (n_nodes > 0)
              mesh.add_faces(standard_faces(4), read_vertices(in, n_nodes));
            else
              for (std::size_t n = in.count("the number of faces"); n > 0; --n)
                {
                  in.label("a face's number");
                  mesh.add_face(read_vertices(in, in.count("the number of vertices")));
                }
            // The region comes last.
            if (n_attributes > 0)
              {
                in.skip_values(n_attributes - 1, 0);
                mesh.add_solid_material(cell, in.real("a region"));
              }
          }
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
