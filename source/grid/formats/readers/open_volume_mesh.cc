#include "grid/formats/common/face_table.h"
#include "grid/formats/common/id_arrays.h"
#include "grid/formats/common/parsers.h"

namespace dealvem::internal
{
  namespace
  {
    /// Half-edge 2e runs along edge e, and 2e + 1 against it. So the ends of all edges are the
    /// starts of all half-edges.
    FaceTable
    read_half_edge_loops(Tokenizer &in)
    {
      in.expect("edges");
      std::vector<double> starts(2 * in.count("the number of edges", 4));
      for (double &start : starts)
        start = in.label("a vertex index");
      FaceTable faces(0);
      in.expect("faces");
      for (std::size_t n = in.count("the number of faces"); n > 0; --n)
        {
          const std::vector<double> half_edges = read_counted_labels(in, "a half-edge");
          std::vector<double>       loop, ends;
          for (const double half_edge : half_edges)
            {
              if (half_edge < 0 || half_edge >= static_cast<double>(starts.size()))
                in.fail("the half-edge ", half_edge, " is out of range.");
              loop.push_back(starts[static_cast<std::size_t>(half_edge)]);
              ends.push_back(starts[static_cast<std::size_t>(half_edge) ^ 1U]);
            }
          for (unsigned int k = 0; k < loop.size(); ++k)
            if (ends[k] != loop[next_of(k, loop.size())])
              in.fail("the half-edges of face ", faces.size(), " do not join up.");
          faces.add(loop);
        }
      return faces;
    }

    /// Whole numbers on cells and faces, as arrays over first the cells and then the faces.
    IdArrays
    read_id_properties(Tokenizer               &in,
                       const std::size_t        n_cells,
                       const std::size_t        n_faces,
                       const MeshRepairOptions &options)
    {
      IdArrays arrays(options);
      for (unsigned int n_arrays = 0; !in.at_end() && n_arrays < 100;)
        {
          const std::string                entity      = in.keyword("a property");
          const std::string_view           rest        = in.rest_of_line();
          const std::size_t                quote       = rest.find('"');
          const std::string                type        = to_lower(trimmed(rest.substr(0, quote)));
          const std::array<std::string, 6> whole_types = {
            {"int", "uint", "short", "ushort", "long", "ulong"}};
          if ((entity != "cprop" && entity != "fprop") || quote == std::string_view::npos ||
              std::count(whole_types.begin(), whole_types.end(), type) == 0)
            continue;
          std::vector<double> values(n_cells + n_faces);
          for (std::size_t i = entity == "cprop" ? 0 : n_cells;
               i < (entity == "cprop" ? n_cells : values.size());
               ++i)
            values[i] = in.real("a property's value");
          arrays.add(std::string(rest.substr(quote + 1, rest.rfind('"') - quote - 1)),
                     std::move(values));
          ++n_arrays;
        }
      return arrays;
    }
  } // namespace

  FileMesh
  parse_open_volume_mesh(const MeshFile &file)
  {
    Tokenizer in(file.text);
    for (const char *word : {"ovm", "ascii"})
      if (in.peek() == word)
        in.expect(word);
    require(in.peek() == "vertices",
            "the file does not start with 'OVM ASCII' and 'Vertices'. Only OpenVolumeMesh's text "
            "format can be read.");
    FileMesh mesh(0);
    in.expect("vertices");
    for (std::size_t n = in.count("the number of vertices"); n > 0; --n)
      mesh.read_vertex(in);
    FaceTable faces = read_half_edge_loops(in);
    in.expect("polyhedra");
    for (std::size_t n = in.count("the number of cells"); n > 0; --n)
      {
        in.at_end();
        mesh.add_solid(in.line(), 0);
        // Half-faces point inward, and 2f + 1 is face f reversed.
        for (const double half_face : read_counted_labels(in, "a half-face"))
          faces.add_to_solid(std::floor(half_face / 2), std::fmod(half_face, 2) == 0, mesh);
      }
    if (in.next_is_number())
      in.fail("there are more cells than the ", mesh.n_solids(), " that the file declares.");

    const std::size_t   n_cells = mesh.n_solids();
    const IdArrays::Ids ids     = read_id_properties(in, n_cells, faces.size(), file.options)
                                .choose(n_cells + faces.size(), true, mesh);
    for (unsigned int cell = 0; cell < n_cells; ++cell)
      mesh.add_solid_material(cell, ids.of_cells[cell]);
    for (unsigned int face = 0; face < faces.size(); ++face)
      if (n_cells > 0)
        mesh.add_boundary_face(faces.loop_of(face), ids.of_faces[n_cells + face]);
      else
        faces.add_as_cell(face, ids.of_cells[face], mesh);
    return mesh;
  }
} // namespace dealvem::internal
