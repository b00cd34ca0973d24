// The text formats that are little more than a list of vertices and a list of cells.

#include "grid/formats/file_mesh.h"
#include "grid/formats/tokenizer.h"

namespace dealvem::internal
{
  namespace
  {
    /// Two or three coordinates. Normals, colours and weights may follow on the line.
    void
    read_vertex_line(Tokenizer &in, FileMesh &mesh)
    {
      const double x = in.real("a coordinate");
      in.require_on_line("a second coordinate");
      const double y = in.real("a coordinate"), z = in.at_line_end() ? 0 : in.real("a coordinate");
      mesh.add_vertex(x, y, z, in.line());
      in.skip_line();
    }

    /// A count, and as many pairs of coordinates.
    void
    read_plane_vertices(Tokenizer &in, FileMesh &mesh)
    {
      for (std::size_t n = in.count("the number of vertices", 4); n > 0; --n)
        {
          const double x = in.real("a coordinate"), y = in.real("a coordinate");
          mesh.add_vertex(x, y, 0, in.line());
        }
    }

    void
    read_cell(Tokenizer &in, FileMesh &mesh, const std::size_t n_corners)
    {
      in.at_end();
      mesh.add_cell(in.line());
      for (std::size_t k = 0; k < n_corners; ++k)
        mesh.add_corner(static_cast<double>(in.integer("a vertex index")));
    }

    /// A count, and as many cells that each start with their number of vertices.
    void
    read_counted_cells(Tokenizer &in, FileMesh &mesh)
    {
      for (std::size_t n = in.count("the number of cells", 4); n > 0; --n)
        read_cell(in, mesh, in.count("the cell's number of vertices"));
    }

    /// The words up to the next number, in lower case.
    std::string
    read_heading(Tokenizer &in)
    {
      std::string heading = in.keyword("a section's name");
      while (!in.at_line_end() && !in.next_is_number() && heading.size() < 100)
        heading += ' ' + in.keyword("a section's name");
      return heading;
    }
  } // namespace

  FileMesh
  parse_off(const std::string_view text)
  {
    Tokenizer in(text);
    if (!in.next_is_number())
      if (const std::string header = in.keyword("the word OFF");
          header.size() < 3 || header.substr(header.size() - 3) != "off" ||
          header.find_first_not_of("stcn") != header.size() - 3)
        in.fail("expected the word OFF, found ", Tokenizer::quoted(header), '.');
    const std::size_t n_vertices = in.count("the number of vertices", 4),
                      n_cells    = in.count("the number of cells", 4);
    if (!in.at_line_end())
      in.integer("the number of edges");

    FileMesh mesh(0);
    for (std::size_t v = 0; v < n_vertices; ++v)
      read_vertex_line(in, mesh);
    for (std::size_t cell = 0; cell < n_cells; ++cell)
      {
        read_cell(in, mesh, in.count("the cell's number of vertices"));
        if (in.line() != mesh.source.cell_lines.back() && !in.at_line_end())
          fail(mesh.source.cell_name(cell), " lists fewer vertices than it declares.");
        in.skip_line();
      }
    if (!in.at_end())
      in.fail("there is more after the ",
              n_vertices,
              " vertices and ",
              n_cells,
              " cells that the header declares.");
    return mesh;
  }

  FileMesh
  parse_obj(const std::string_view text)
  {
    Tokenizer in(text);
    FileMesh  mesh(1);
    while (!in.at_end())
      if (const std::string record = in.keyword("a record"); record == "v")
        read_vertex_line(in, mesh);
      else if (record == "f" || record == "fo")
        for (mesh.add_cell(in.line()); !in.at_line_end();)
          if (const std::string_view entry = in.word("a vertex index"); entry == "\\")
            in.skip_line();
          else
            {
              const auto index = static_cast<double>(
                in.parse_integer(entry.substr(0, entry.find('/')), "a vertex index"));
              mesh.add_corner(index < 0 ? static_cast<double>(mesh.n_vertices()) + 1 + index :
                                          index);
            }
      else if (record[0] < 'a' || record[0] > 'z' ||
               record.find_first_of(",;") != std::string::npos)
        in.fail("expected a record such as 'v' or 'f', found ", Tokenizer::quoted(record), '.');
      else
        in.skip_line();
    return mesh;
  }

  FileMesh
  parse_fvca(const std::string_view text)
  {
    const std::map<std::string, unsigned int> fixed_sizes = {
      {"triangles", 3}, {"quadrangles", 4}, {"pentagons", 5}, {"hexagons", 6}};
    Tokenizer in(text, "#%!");
    FileMesh  mesh(1);
    in.expect("vertices");
    read_plane_vertices(in, mesh);

    bool complete = false;
    while (!in.at_end())
      if (const std::string heading = read_heading(in);
          heading == "cells" || heading == "control volumes")
        {
          read_counted_cells(in, mesh);
          complete = true;
        }
      else if (const auto fixed = fixed_sizes.find(heading); fixed != fixed_sizes.end())
        for (std::size_t n = in.count("the number of cells"); n > 0; --n)
          read_cell(in, mesh, fixed->second);
      else if (heading.size() > 4 && heading.substr(heading.size() - 4) == "gons")
        // The name does not tell the size: "ennagons" is used for anything above six.
        for (std::size_t n = in.count("the number of cells"); n > 0; --n)
          for (read_cell(in, mesh, 1); !in.at_line_end();)
            mesh.add_corner(static_cast<double>(in.integer("a vertex index")));
      else if (heading == "centers" || heading == "centres" ||
               heading.find("edges") != std::string::npos)
        {
          const std::size_t n_rows =
            heading[0] == 'c' ? mesh.data.material_ids.size() : in.count("the number of edges");
          for (std::size_t i = 0; i < 2 * n_rows || in.next_is_number(); ++i)
            in.real("a number");
          complete = true;
        }
      else
        in.fail("expected a section such as 'cells' or 'triangles', found ",
                Tokenizer::quoted(heading),
                '.');

    // A typ1 file may have lost whole blocks of cells, which leaves vertices over.
    if (std::vector<unsigned int> used = mesh.data.cell_vertices; !complete)
      {
        std::sort(used.begin(), used.end());
        if (std::unique(used.begin(), used.end()) - used.begin() <
            static_cast<std::ptrdiff_t>(mesh.n_vertices()))
          in.fail(
            "the file is cut off: it ends before its edge lists, and some vertices have no cell.");
      }
    return mesh;
  }

  FileMesh
  parse_polymesher(const std::string_view text)
  {
    Tokenizer in(text, "#%");
    FileMesh  mesh(1);
    read_plane_vertices(in, mesh);
    read_counted_cells(in, mesh);
    // Supports and loads may follow, each after a count on a line of its own.
    if (!in.at_end() && (in.integer("the number of supports") < 0 || !in.at_line_end()))
      in.fail("there are more cells than the ",
              mesh.data.material_ids.size(),
              " that the file declares.");
    return mesh;
  }
} // namespace dealvem::internal
