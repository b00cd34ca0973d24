// MEDIT and DB mesh.

#include "grid/formats/readers/element_tables.h"

namespace dealvem::internal
{
  namespace
  {
    /// Gmsh writes quadratic quadrilaterals under MEDIT's keyword for linear ones, one on each
    /// line.
    std::size_t
    n_nodes_of_quadrilateral(Tokenizer ahead)
    {
      std::size_t n = 0;
      for (ahead.at_end(); n <= 10 && !ahead.at_line_end() && ahead.next_is_number(); ++n)
        ahead.real("a number");
      return n == 9 || n == 10 ? n - 1 : 4;
    }

    /// Whether a section of a MEDIT file says something about the elements, and adds none.
    bool
    is_medit_attribute(const std::string &key)
    {
      constexpr std::array parts = {"required",
                                    "corners",
                                    "ridges",
                                    "normal",
                                    "tangent",
                                    "solat",
                                    "subdomain",
                                    "geom",
                                    "bound",
                                    "crack",
                                    "identifier",
                                    "history",
                                    "parallel"};
      return std::any_of(parts.begin(), parts.end(), [&](const char *part) {
        return key.find(part) != std::string::npos;
      });
    }

    /// Many programs leave out MEDIT's last word. The counts show a cut within a section, and
    /// vertices without a cell show most cuts between sections.
    void
    check_medit_without_end(const Tokenizer         &in,
                            const std::vector<bool> &is_used,
                            const std::string_view   text,
                            FileMesh                &mesh)
    {
      const std::string_view words     = trimmed(text),
                             last_line = trimmed(words.substr(words.find_last_of("\r\n") + 1));
      if (is_used.empty() || !(Tokenizer(last_line).next_is_number() ||
                               starts_with(last_line, "#") || words.back() == '0'))
        in.fail("the file is cut off: it ends before the word End.");
      if (std::find(is_used.begin(), is_used.end(), false) != is_used.end())
        in.fail("the file is cut off: it ends before the word End, and some vertices have no cell. "
                "If it is whole, add that word.");
      mesh.warn("The file ends without the word End. If it is cut off, sections may be missing.");
    }
  } // namespace

  FileMesh
  parse_medit(const MeshFile &file)
  {
    using namespace element_tables;
    const std::map<std::string, Shape> shapes = {{"edges", {2, 2}},
                                                 {"edgesp2", {2, 3}},
                                                 {"triangles", {3, 3}},
                                                 {"trianglesp2", {3, 6}},
                                                 {"quadrilaterals", {4, 4}},
                                                 {"quadrilateralsq2", {4, 9}},
                                                 {"tetrahedra", {4, 4, true}},
                                                 {"tetrahedrap2", {4, 10, true}},
                                                 {"pyramids", {5, 5, true}},
                                                 {"prisms", {6, 6, true}},
                                                 {"hexahedra", {8, 8, true}},
                                                 {"hexaedra", {8, 8, true}},
                                                 {"tetraedra", {4, 4, true}},
                                                 {"pentahedra", {6, 6, true}},
                                                 {"quadrangles", {4, 4}},
                                                 {"hexahedraq2", {8, 27, true}}};
    Tokenizer                          in(file.text);
    FileMesh                           mesh(1);
    std::size_t                        dimension = 2;
    bool                               has_end   = false;
    // Which vertices the polygons use, and which the solids.
    std::array<std::vector<bool>, 2> is_used;
    while (!has_end && !in.at_end())
      if (const std::string key = in.keyword("a keyword"); key == "dimension")
        dimension = in.count("the dimension", 0);
      else if (key == "vertices")
        for (std::size_t n = in.count("the number of vertices"); n > 0; --n)
          {
            read_vertex(in, dimension, mesh);
            in.real("a vertex's reference");
          }
      else if (shapes.count(key) > 0)
        for (std::size_t n = in.count("the number of elements"); n > 0; --n)
          {
            const Shape              &shape = shapes.at(key);
            const std::vector<double> nodes = read_labels(
              in, key == "quadrilaterals" ? n_nodes_of_quadrilateral(in) : shape.n_nodes);
            const double       id    = in.label("an element's reference");
            std::vector<bool> &marks = is_used[shape.is_solid ? 1 : 0];
            marks.resize(mesh.n_vertices());
            for (const double node : nodes)
              if (shape.n_corners > 2 && node >= 1 && node <= static_cast<double>(marks.size()))
                marks[static_cast<std::size_t>(node) - 1] = true;
            if (!shape.is_solid)
              add_shape(in, nodes, shape.n_corners, id, mesh);
            else
              {
                if (!in.at_line_end())
                  in.fail(
                    "a solid has more nodes than its kind ", Tokenizer::quoted(key), " takes.");
                mesh.add_solid(in.line(), id);
                mesh.add_faces(standard_faces(shape.n_corners), nodes);
                mesh.add_solid_nodes(nodes, shape.n_corners, NodeOrder::upright_edges_last);
              }
          }
      else if (starts_with(key, "triangles") || starts_with(key, "quadrilaterals") ||
               starts_with(key, "tetrahedra") || starts_with(key, "hexahedra") ||
               starts_with(key, "prisms") || starts_with(key, "pyramids") ||
               key.find("polygon") != std::string::npos ||
               key.find("polyhedra") != std::string::npos)
        {
          if (in.count("the number of elements") > 0)
            refuse_kind(in, key);
        }
      else if (key == "end")
        has_end = true;
      else if (key[0] >= 'a' && key[0] <= 'z' && !is_medit_attribute(key))
        refuse_unknown_cells(in, key, 4);
    if (!has_end)
      check_medit_without_end(in, is_used[mesh.dim() - 2], file.text, mesh);
    return mesh;
  }
} // namespace dealvem::internal
