// The tables of GeDiM and PolyDiM, one for the cells of each dimension.

#include "grid/formats/face_table.h"
#include "grid/formats/parsers.h"

namespace dealvem::internal
{
  namespace
  {
    struct TableRow
    {
      double id, marker;
      bool   is_active;
    };

    /// Call `read(row, in)` with @p in at the fields that follow the marker and the flag, which the
    /// header may leave out.
    template <typename Read>
    void
    for_each_table_row(const std::string_view table, const Read &read)
    {
      const std::string header    = to_lower(Tokenizer(trimmed(table)).rest_of_line());
      const char        separator = header.find(';') != std::string::npos ? ';' : ',';
      std::string       text(table);
      std::replace_if(
        text.begin(), text.end(), [&](const char c) { return c == separator || c == '"'; }, ' ');
      Tokenizer lines(text);
      if (lines.peek() != "id")
        lines.fail(
          "expected a header that starts with 'Id', found ", Tokenizer::quoted(lines.peek()), '.');
      lines.at_end();
      for (lines.skip_line(); !lines.at_end();)
        {
          const unsigned int line = lines.line();
          Tokenizer          in(lines.rest_of_line());
          in.set_line(line);
          const double id = in.label("an id"), marker = header.find("marker") != std::string::npos ?
                                                          in.label("a marker") :
                                                          0;
          read(TableRow{id,
                        marker,
                        header.find("active") == std::string::npos ||
                          in.label("the flag Active") != 0},
               in);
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
        mesh.add_vertex(x, y, in.at_end() ? 0 : in.real("a coordinate"), in.line());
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
