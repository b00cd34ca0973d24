#include "grid/formats/common/face_table.h"
#include "grid/formats/common/parsers.h"
#include "grid/formats/foam/foam_file.h"

namespace dealvem::internal
{
  namespace
  {
    /// A polyMesh folder. Patches get the boundary ids 1, 2, ... in their order, face zones the
    /// next ones, and cell zones the material ids 1, 2, ...
    class PolyMeshParser
    {
    public:
      FileMesh
      parse(const MeshFolder &folder)
      {
        const auto whole_file = [](const std::function<void(FoamFile &)> &read) {
          return [read](const std::string_view text) {
            FoamFile in(text);
            read(in);
            in.require_end();
          };
        };
        folder.parse("points", whole_file([this](FoamFile &in) { read_points(in); }));
        folder.parse("faces", whole_file([this](FoamFile &in) { read_faces(in); }));
        folder.parse("owner", whole_file([this](FoamFile &in) { owners = read_cells(in, true); }));
        folder.parse("neighbour",
                     whole_file([this](FoamFile &in) { neighbors = read_cells(in, false); }));
        gather_cells();
        folder.parse("boundary",
                     whole_file([this](FoamFile &in) { in.read_list([&] { read_patch(in); }); }));
        folder.parse_if_present("faceZones", whole_file([this](FoamFile &in) {
                                  in.read_list([&] { read_zone(in, 2); });
                                }));
        folder.parse_if_present("cellZones", whole_file([this](FoamFile &in) {
                                  in.read_list([&] { read_zone(in, 3); });
                                }));
        return std::move(mesh);
      }

    private:
      void
      read_points(FoamFile &in)
      {
        const std::vector<double> coordinates = in.read_numbers(FoamFile::Item::point);
        for (std::size_t i = 0; i < coordinates.size(); i += 3)
          mesh.add_vertex(coordinates[i], coordinates[i + 1], coordinates[i + 2]);
      }

      void
      read_faces(FoamFile &in)
      {
        if (in.class_name != "facecompactlist")
          return in.read_list([&] { faces.add(in.read_numbers(FoamFile::Item::label)); });
        const std::vector<double> starts   = in.read_numbers(FoamFile::Item::label),
                                  vertices = in.read_numbers(FoamFile::Item::label);
        require(!starts.empty() && starts[0] == 0 && std::is_sorted(starts.begin(), starts.end()) &&
                  starts.back() == static_cast<double>(vertices.size()),
                "the faces' offsets do not run from 0 to the number of their vertices, ",
                vertices.size(),
                '.');
        for (std::size_t face = 0; face + 1 < starts.size(); ++face)
          faces.add({vertices.begin() + static_cast<std::ptrdiff_t>(starts[face]),
                     vertices.begin() + static_cast<std::ptrdiff_t>(starts[face + 1])});
      }

      /// Old files give each boundary face the neighbor -1.
      std::vector<double>
      read_cells(FoamFile &in, const bool for_all_faces) const
      {
        std::vector<double> cells = in.read_numbers(FoamFile::Item::label, faces.size());
        require(for_all_faces ? cells.size() == faces.size() : cells.size() <= faces.size(),
                "the list has ",
                cells.size(),
                " entries, but there are ",
                faces.size(),
                " faces.");
        while (!for_all_faces && !cells.empty() && cells.back() == -1)
          cells.pop_back();
        for (std::size_t face = 0; face < cells.size(); ++face)
          require(cells[face] >= 0 && cells[face] < static_cast<double>(faces.size()),
                  "face ",
                  face,
                  " has the cell index ",
                  cells[face],
                  ", which is out of range.");
        return cells;
      }

      /// A face points out of its owner.
      void
      gather_cells()
      {
        std::vector<std::pair<unsigned int, unsigned int>> sides;
        for (unsigned int face = 0; face < faces.size(); ++face)
          {
            sides.emplace_back(static_cast<unsigned int>(owners[face]), 2 * face);
            if (face < neighbors.size())
              sides.emplace_back(static_cast<unsigned int>(neighbors[face]), 2 * face + 1);
          }
        std::sort(sides.begin(), sides.end());
        for (const auto &[cell, side] : sides)
          {
            while (mesh.n_solids() <= cell)
              mesh.add_solid(0, 0);
            const unsigned int face = side / 2;
            faces.add_to_solid(face, side % 2 == 1, mesh);
          }
        require(mesh.n_solids() > 0, "the mesh has no faces.");
      }

      /// Groups repeat what the files have, so their sum needs a limit.
      void
      count_members(const double n)
      {
        n_members += n;
        require(n_members <= 16. * static_cast<double>(faces.size()),
                "the patches and zones have more members than the limit of 16 for each face.");
      }

      void
      read_patch(FoamFile &in)
      {
        const std::string name(in.next("a patch's name"));
        std::string       type;
        double            start = -1, n = -1;
        in.read_dictionary([&](const std::string &key) {
          if (key == "type")
            type = to_lower(in.next("a type"));
          else if (key == "startface" || key == "nfaces")
            (key == "nfaces" ? n : start) = in.label("a number of faces");
          else
            return false;
          return true;
        });
        if (n < 0 || (n > 0 && (start < static_cast<double>(neighbors.size()) ||
                                start + n > static_cast<double>(faces.size()))))
          in.fail("the patch ",
                  Tokenizer::quoted(name),
                  " needs startFace and nFaces within the boundary faces, ",
                  neighbors.size(),
                  " to ",
                  faces.size() - 1,
                  '.');
        ++n_face_groups;
        if (n == 0)
          return;
        count_members(n);
        mesh.add_name(2, n_face_groups, name);
        for (auto face = static_cast<std::size_t>(start);
             face < static_cast<std::size_t>(start + n);
             ++face)
          mesh.add_boundary_face(faces.loop_of(static_cast<double>(face)),
                                 n_face_groups,
                                 static_cast<unsigned int>(owners[face]));
        if (type == "empty" || type == "wedge" || starts_with(type, "symmetry"))
          mesh.data.names.symmetry_planes.insert(n_face_groups);
        if (type.find("cyclic") != std::string::npos || starts_with(type, "processor") ||
            type.find("ggi") != std::string::npos)
          mesh.source.tied_groups.insert(to_lower(name));
        if (type.find("cyclic") != std::string::npos)
          mesh.warn("The coupling of the patch '",
                    name,
                    "' is not used. Give periodic boundaries by their ids.");
        if (starts_with(type, "processor"))
          mesh.warn("This is one part of a decomposed case, and its cuts are boundary. "
                    "reconstructParMesh joins the parts.");
      }

      void
      read_zone(FoamFile &in, const unsigned int dimension)
      {
        const std::string   name(in.next("a zone's name"));
        const unsigned int  id = dimension == 2 ? ++n_face_groups : ++n_cell_groups;
        std::vector<double> members;
        in.read_dictionary([&](const std::string &key) {
          if (key == (dimension == 2 ? "facelabels" : "celllabels"))
            count_members(
              static_cast<double>((members = in.read_numbers(FoamFile::Item::label, 1)).size()));
          else if (key == "flipmap")
            in.read_numbers(FoamFile::Item::flag, faces.size());
          else
            return false;
          return true;
        });
        if (!members.empty())
          mesh.add_name(dimension, id, name);
        for (const double member : members)
          if (dimension == 2)
            mesh.add_boundary_face(faces.loop_of(member), id);
          else if (member >= 0 && member < mesh.n_solids())
            mesh.add_solid_material(static_cast<unsigned int>(member), id);
          else
            in.fail("the zone ",
                    Tokenizer::quoted(name),
                    " has the cell index ",
                    member,
                    ", which is out of range.");
      }

      FileMesh            mesh{0};
      FaceTable           faces{0};
      std::vector<double> owners, neighbors;
      unsigned int        n_face_groups = 0, n_cell_groups = 0;
      double              n_members = 0;
    };
  } // namespace

  FileMesh
  parse_open_foam(const MeshFolder &folder)
  {
    return PolyMeshParser().parse(folder);
  }
} // namespace dealvem::internal
