#include <set>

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

    /// The numbers that a property of this @p type has for each object, or 0 if it holds no
    /// numbers.
    unsigned int
    n_components_of_property(const std::string &type)
    {
      static const std::set<std::string> scalars = {
        "int", "uint", "short", "ushort", "long", "ulong", "bool", "float", "double"};
      if (type.size() > 4 && starts_with(type, "vec") && type[3] >= '2' && type[3] <= '4')
        return type[3] - '0';
      return scalars.count(type);
    }

    /// Keep the properties of vertices and cells as arrays. Returns those with whole numbers on
    /// cells and faces, as arrays over first the solids and then the faces.
    IdArrays
    read_properties(Tokenizer               &in,
                    const std::size_t        n_faces,
                    const MeshRepairOptions &options,
                    FileMesh                &mesh)
    {
      using Place = FileMesh::ArrayPlace;
      // Each id array takes memory for all cells and faces, however short it is in the file.
      constexpr unsigned int max_id_arrays = 100;
      const std::size_t      n_cells       = mesh.n_solids();
      IdArrays               arrays(options);
      for (unsigned int n_id_arrays = 0; !in.at_end();)
        {
          const std::string      entity = in.keyword("a property");
          const std::string_view rest   = in.rest_of_line();
          const std::size_t      quote  = rest.find('"');
          if (quote == std::string_view::npos || entity.substr(1).find("prop") == std::string::npos)
            continue;
          const std::string type = to_lower(trimmed(rest.substr(0, quote))),
                            name(rest.substr(quote + 1, rest.rfind('"') - quote - 1));
          const unsigned int n_components = n_components_of_property(type);
          const bool         is_on_faces = entity == "fprop", is_on_vertices = entity == "vprop",
                     may_hold_ids = !is_on_vertices && n_components == 1 && type != "bool" &&
                                    type != "float" && type != "double" &&
                                    n_id_arrays < max_id_arrays;
          if (n_components == 0 || !(is_on_vertices || entity == "cprop" ||
                                     (is_on_faces && (n_cells == 0 || may_hold_ids))))
            {
              mesh.warn("The property '", name, "' is not used.");
              continue;
            }
          const std::size_t   n = is_on_vertices ? mesh.n_vertices() :
                                  is_on_faces    ? n_faces :
                                                   n_cells;
          std::vector<double> values(
            in.checked_count(static_cast<double>(n * n_components), "the number of values", 2));
          for (double &value : values)
            value = in.real("a property's value");
          mesh.add_array(is_on_vertices ? Place::vertices :
                         is_on_faces    ? Place::polygons :
                                          Place::solids,
                         name,
                         n_components,
                         0,
                         values);
          if (may_hold_ids)
            {
              values.insert(values.begin(), is_on_faces ? n_cells : 0, 0.);
              values.resize(n_cells + n_faces);
              arrays.add(name, std::move(values));
              ++n_id_arrays;
            }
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
    const IdArrays::Ids ids     = read_properties(in, faces.size(), file.options, mesh)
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
