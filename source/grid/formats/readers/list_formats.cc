// The text formats that are little more than a list of vertices and a list of cells.

#include <set>

#include "grid/formats/common/parsers.h"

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
      for (std::size_t n = in.count("the number of cells"); n > 0; --n)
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

    /// What follows the word OFF.
    struct OFFLayout
    {
      std::size_t n_vertices = 0, n_cells = 0, dimension = 3, n_extras = 0;
    };

    OFFLayout
    read_off_header(Tokenizer &in)
    {
      OFFLayout   layout;
      std::string glued_count;
      if (!in.next_is_number())
        {
          const std::string_view word   = in.word("the word OFF");
          const std::string      header = to_lower(word);
          const std::size_t      end    = header.find("off");
          if (end == std::string::npos || header.find_first_not_of("stcn") != end)
            in.fail("expected the word OFF, found ", Tokenizer::quoted(header), '.');
          glued_count = header.substr(end + 3);
          for (const char letter : header.substr(0, end))
            layout.n_extras += letter == 'n' ? 3 : letter == 'c' ? 4 : 1;
          // nOFF has its dimension first, and NOFF has normals.
          if (word == "nOFF")
            layout = {0, 0, in.count("the dimension", 0), 0};
        }
      if (in.peek() == "binary")
        {
          in.skip_line();
          in.set_binary(true);
        }
      const auto count = [&](const char *what) {
        return in.checked_count(in.value({NumberType::Kind::signed_integer, 4}, what), what, 2);
      };
      layout.n_vertices =
        glued_count.empty() ?
          count("the number of vertices") :
          in.checked_count(in.parse_real(glued_count, "a count"), "the number of vertices", 2);
      layout.n_cells = count("the number of cells");
      if (in.is_binary() || !in.at_line_end())
        in.value({NumberType::Kind::signed_integer, 4}, "the number of edges");
      return layout;
    }

    void
    require_off_end(Tokenizer &in, const OFFLayout &layout)
    {
      if (!in.at_end())
        in.fail("there is more after the ",
                layout.n_vertices,
                " vertices and ",
                layout.n_cells,
                " cells that the header declares.");
    }

    /// One vertex or cell a line, which may end in a colour.
    FileMesh
    read_off_by_lines(Tokenizer in, const OFFLayout &layout)
    {
      FileMesh mesh(0);
      for (std::size_t v = 0; v < layout.n_vertices; ++v)
        read_vertex_line(in, mesh);
      for (std::size_t cell = 0; cell < layout.n_cells; ++cell)
        {
          const std::size_t n_corners = in.count("the cell's number of vertices");
          if (n_corners < 3)
            fail("cell ",
                 cell,
                 " (line ",
                 in.line(),
                 ") has ",
                 n_corners,
                 " vertices, but a cell has at least 3.");
          read_cell(in, mesh, n_corners);
          if (in.line() != mesh.source.cell_lines.back() && !in.at_line_end())
            fail(mesh.source.cell_name(cell), " lists fewer vertices than it declares.");
          in.skip_line();
        }
      require_off_end(in, layout);
      return mesh;
    }

    /// Lines mean nothing, as in a binary file, where each cell also says how long its colour is.
    FileMesh
    read_off_by_numbers(Tokenizer in, const OFFLayout &layout)
    {
      const auto real  = [&] { return in.value({NumberType::Kind::real, 4}, "a coordinate"); };
      const auto whole = [&] {
        return in.value({NumberType::Kind::signed_integer, 4}, "an index or a count");
      };
      require(layout.dimension == 2 || layout.dimension == 3, "the dimension is neither 2 nor 3.");
      FileMesh mesh(0);
      for (std::size_t v = 0; v < layout.n_vertices; ++v)
        {
          const double x = real(), y = real(), z = layout.dimension == 3 ? real() : 0;
          mesh.add_vertex(x, y, z);
          in.skip_values(layout.n_extras, 4);
        }
      for (std::size_t cell = 0; cell < layout.n_cells; ++cell)
        {
          std::size_t n = in.checked_count(whole(), "the cell's number of vertices", 2);
          for (mesh.add_cell(in.is_binary() ? 0 : in.line()); n > 0; --n)
            mesh.add_corner(whole());
          if (in.is_binary())
            in.skip_values(in.checked_count(whole(), "the length of a colour", 4), 4);
        }
      require_off_end(in, layout);
      return mesh;
    }

    /// A backslash at the end of a line joins the next one to it. The line ends that go are put
    /// back after the record, to keep the numbers of the lines.
    std::string
    join_continued_lines(const std::string_view text)
    {
      std::string joined;
      std::size_t n_joined = 0;
      for (Tokenizer in(text, ""); !Tokenizer(in).at_end();)
        {
          const std::string_view line = in.rest_of_line();
          const bool             goes_on =
            !line.empty() && line.back() == '\\' && line.find('#') == std::string_view::npos;
          joined.append(line.substr(0, line.size() - (goes_on ? 1 : 0)));
          if (goes_on)
            ++n_joined;
          joined.append(goes_on ? " " : std::string(1 + std::exchange(n_joined, 0), '\n'));
        }
      return joined;
    }
  } // namespace

  FileMesh
  parse_off(const MeshFile &file)
  {
    Tokenizer       in(file.text);
    const OFFLayout layout = read_off_header(in);
    if (in.is_binary())
      return read_off_by_numbers(in, layout);
    try
      {
        return read_off_by_lines(in, layout);
      }
    catch (const ExcVEM &by_lines)
      {
        try
          {
            return read_off_by_numbers(in, layout);
          }
        catch (const ExcVEM &)
          {
            fail(by_lines.what());
          }
      }
  }

  FileMesh
  parse_obj(const MeshFile &file)
  {
    const bool            is_continued = file.text.find('\\') != std::string_view::npos;
    const std::string     joined       = is_continued ? join_continued_lines(file.text) : "";
    Tokenizer             in(is_continued ? joined : file.text);
    FileMesh              mesh(1);
    std::set<std::string> groups;
    std::string           group;
    double                material = 0;
    while (!in.at_end())
      if (const std::string record = in.keyword("a record"); record == "v")
        read_vertex_line(in, mesh);
      else if (record == "f" || record == "fo")
        {
          groups.insert(group);
          for (mesh.add_cell(in.line(), material); !in.at_line_end();)
            {
              const std::string_view entry = in.word("a vertex index");
              const auto             index = static_cast<double>(
                in.parse_integer(entry.substr(0, entry.find('/')), "a vertex index"));
              mesh.add_corner(index < 0 ? static_cast<double>(mesh.n_vertices()) + 1 + index :
                                          index);
            }
        }
      else if (record == "usemtl")
        {
          auto &names = mesh.data.names.materials;
          material    = names.emplace(in.rest_of_line(), names.size() + 1).first->second;
        }
      else if (record == "g" || record == "o")
        group = in.rest_of_line();
      else if (record[0] < 'a' || record[0] > 'z' ||
               record.find_first_of(",;") != std::string::npos)
        in.fail("expected a record such as 'v' or 'f', found ", Tokenizer::quoted(record), '.');
      else
        {
          if (record == "surf")
            in.fail("a free-form surface cannot be read. Export it as faces.");
          if (record == "l" || record == "p" || record == "curv")
            mesh.warn("The records '", record, "' are not used: only faces are.");
          in.skip_line();
        }
    if (groups.size() > 1 && mesh.data.names.materials.empty())
      mesh.warn("The ",
                groups.size(),
                " groups and objects are not told apart. Materials from 'usemtl' are.");
    return mesh;
  }

  FileMesh
  parse_fvca(const MeshFile &file)
  {
    const std::map<std::string, unsigned int> fixed_sizes = {
      {"triangles", 3}, {"quadrangles", 4}, {"pentagons", 5}, {"hexagons", 6}};
    Tokenizer in(file.text, "#%!");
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
        {
          if (heading[0] < 'a' || heading[0] > 'z')
            in.fail("expected a section such as 'cells' or 'triangles', found ",
                    Tokenizer::quoted(heading),
                    '.');
          refuse_unknown_cells(in, heading, 3);
          mesh.warn("The section ", Tokenizer::quoted(heading), " is not used.");
          while (in.next_is_number())
            in.word("a number");
        }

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
  parse_polymesher(const MeshFile &file)
  {
    Tokenizer in(file.text, "#%");
    FileMesh  mesh(1);
    read_plane_vertices(in, mesh);
    read_counted_cells(in, mesh);
    // Supports and loads may follow, each after a count on a line of its own.
    if (!in.at_end() && (in.integer("the number of supports") < 0 || !in.at_line_end()))
      in.fail("there are more cells than the ",
              mesh.data.material_ids.size(),
              " that the file declares.");
    while (in.next_is_number())
      if (in.word("a number") != "0")
        {
          mesh.warn("The supports and loads in the file are not used.");
          break;
        }
    return mesh;
  }
} // namespace dealvem::internal
