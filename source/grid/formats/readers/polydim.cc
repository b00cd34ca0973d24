// The tables of GeDiM and PolyDiM, one for the cells of each dimension.

#include "grid/formats/common/face_table.h"
#include "grid/formats/common/parsers.h"

namespace dealvem::internal
{
  namespace
  {
    struct TableRow
    {
      double id, marker;
      bool   is_active, has_z;
    };

    /// The next line with blanks between its fields.
    std::string
    read_table_line(Tokenizer &lines, const char separator)
    {
      std::string     fields;
      bool            has_gap = false;
      const Tokenizer place   = lines;
      for (std::string_view rest = lines.rest_of_line(); !rest.empty();
           rest.remove_prefix(std::min(rest.find(separator), rest.size() - 1) + 1))
        {
          const std::string_view field    = trimmed(rest.substr(0, rest.find(separator)));
          const bool             is_empty = field.find_first_not_of('"') == std::string_view::npos;
          if (has_gap && !is_empty)
            place.fail("a field is empty.");
          has_gap = has_gap || is_empty;
          fields.append(field).push_back(' ');
        }
      std::replace(fields.begin(), fields.end(), '"', ' ');
      return fields;
    }

    /// Call `read(row, in)` with @p in at the fields that follow the marker and the flag, which the
    /// header may leave out.
    template <typename Read>
    void
    for_each_table_row(const std::string_view table, const Read &read)
    {
      const char separator = table.find(';') != std::string_view::npos ? ';' : ',';
      Tokenizer  lines(table);
      lines.at_end();
      const std::string header = to_lower(read_table_line(lines, separator));
      Tokenizer         columns(header);
      const auto        accept = [&](const char *name) {
        return columns.peek() == name && !columns.word(name).empty();
      };
      const bool has_id = accept("id"), has_marker = accept("marker"), has_flag = accept("active");
      require(has_id && columns.peek() != "marker" &&
                (columns.peek() != "y" && columns.peek() != "z"),
              "the header must start with Id, Marker and Active, and coordinates with X. It is ",
              Tokenizer::quoted(header),
              '.');
      const bool has_z = accept("x") && accept("y") && accept("z");
      while (!lines.at_end())
        {
          const unsigned int line   = lines.line();
          const std::string  fields = read_table_line(lines, separator);
          Tokenizer          in(fields, "");
          in.set_line(line);
          if (in.at_end())
            continue;
          const double id = in.label("an id"), marker = has_marker ? in.label("a marker") : 0;
          read(TableRow{id, marker, !has_flag || in.label("the flag Active") != 0, has_z}, in);
        }
    }

    class PolyDiMParser
    {
    public:
      FileMesh
      parse(const MeshFolder &folder)
      {
        const auto by_rows = [this](void (PolyDiMParser::*read)(const TableRow &, Tokenizer &)) {
          return [this, read](const std::string_view text) {
            for_each_table_row(text,
                               [&](const TableRow &row, Tokenizer &in) { (this->*read)(row, in); });
          };
        };
        folder.parse("Cell0Ds.csv", by_rows(&PolyDiMParser::read_vertex));
        folder.parse("Cell2Ds.csv", by_rows(&PolyDiMParser::read_polygon));
        folder.parse_if_present("Cell3Ds.csv", by_rows(&PolyDiMParser::read_solid));
        std::size_t n_left_over = 0;
        for (unsigned int face = 0; face < faces.size(); ++face)
          if (mesh.dim() == 2 && rows[face].is_active)
            faces.add_as_cell(face, rows[face].marker, mesh);
          else if (faces.is_used(face))
            mesh.add_boundary_face(faces.loop_of(face), rows[face].marker);
          else if (rows[face].is_active)
            ++n_left_over;
        if (n_left_over > 0)
          mesh.warn(
            "No cell has ", n_left_over, " of the active faces. Cell3Ds.csv may be cut off.");
        if (mesh.dim() == 2)
          folder.parse_if_present("Cell1Ds.csv", by_rows(&PolyDiMParser::read_edge));
        return std::move(mesh);
      }

    private:
      void
      read_vertex(const TableRow &row, Tokenizer &in)
      {
        labels.add(row.id, mesh, in);
        const double x = in.real("a coordinate"), y = in.real("a coordinate");
        mesh.add_vertex(x, y, row.has_z ? in.real("a coordinate") : 0, in.line());
      }

      void
      read_edge(const TableRow &row, Tokenizer &in)
      {
        const double first = in.label("a vertex"), second = in.label("a vertex");
        if (row.is_active)
          mesh.add_boundary_edge(
            labels.index_of(first, in), labels.index_of(second, in), row.marker);
      }

      void
      read_polygon(const TableRow &row, Tokenizer &in)
      {
        if (!face_indices.emplace(row.id, faces.size()).second)
          in.fail("the id ", row.id, " is used twice.");
        std::vector<double> loop = read_counted_labels(in, "a vertex");
        for (double &vertex : loop)
          vertex = labels.index_of(vertex, in);
        faces.add(loop);
        rows.push_back(row);
      }

      void
      read_solid(const TableRow &row, Tokenizer &in)
      {
        if (!row.is_active)
          return;
        read_counted_labels(in, "a vertex");
        read_counted_labels(in, "an edge");
        mesh.add_solid(in.line(), row.marker);
        for (const double id : read_counted_labels(in, "a face"))
          {
            const auto found = face_indices.find(id);
            if (found == face_indices.end())
              in.fail("the face index ", id, " is out of range: Cell2Ds.csv has no such id.");
            faces.add_to_solid(found->second, false, mesh);
          }
      }

      FileMesh                                 mesh{0};
      NodeLabels                               labels;
      FaceTable                                faces{0};
      std::vector<TableRow>                    rows;
      std::unordered_map<double, unsigned int> face_indices;
    };
  } // namespace

  FileMesh
  parse_polydim(const MeshFolder &folder)
  {
    return PolyDiMParser().parse(folder);
  }
} // namespace dealvem::internal
