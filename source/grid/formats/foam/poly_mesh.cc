#include "grid/cells/periodic_places.h"
#include "grid/formats/common/face_table.h"
#include "grid/formats/foam/foam_file.h"
#include "grid/formats/foam/poly_mesh.h"

namespace dealvem::internal
{
  namespace
  {
    MeshFolder::Read
    whole_file(const std::function<void(FoamFile &)> &read)
    {
      return [read](const std::string_view text) {
        FoamFile in(text);
        read(in);
        in.require_end();
      };
    }

    /// What the file `boundary` says of one patch, with words in lower case.
    struct FoamPatch
    {
      explicit FoamPatch(FoamFile &in)
        : name(in.next("a patch's name"))
      {
        in.read_dictionary([&](const std::string &key) {
          if (key == "type" || key == "transform" || key == "transformtype")
            (key == "type" ? type : transform) = to_lower(in.next("a type"));
          else if (key == "neighbourpatch" || key == "samplepatch" || key == "referpatch")
            (key == "referpatch" ? name : neighbor) = in.next("a patch's name");
          else if (key == "startface" || key == "nfaces")
            (key == "nfaces" ? n : start) = in.label("a number of faces");
          else if (key == "rotationaxis" || key == "rotationcentre")
            (key == "rotationaxis" ? axis : center) = in.read_vector();
          else if (key == "neighbprocno")
            n_processors = in.label("a processor's number") + 1;
          else
            return false;
          return true;
        });
      }

      /// A part of a cyclic patch that lies on another processor has the name of the whole.
      std::string name, type, neighbor, transform;
      double      start = -1, n = -1, n_processors = 0;
      Point3      axis, center;
    };

    class PolyMeshParser
    {
    public:
      FileMesh
      parse(const std::vector<PolyMeshPart> &parts)
      {
        has_parts = mesh.source.repeats_vertices = parts.size() > 1;
        for (const PolyMeshPart &part : parts)
          if (!part.region.empty())
            mesh.add_name(3, id_of(cell_groups, part.region), part.region);
        for (const PolyMeshPart &part : parts)
          read_part(part);
        require(mesh.n_solids() > 0, "the mesh has no faces.");
        const auto n_folders =
          std::count_if(parts.begin(), parts.end(), [&](const PolyMeshPart &part) {
            return part.region == parts[0].region;
          });
        require(n_processors <= static_cast<double>(n_folders),
                "the mesh of processor",
                n_processors - 1,
                " is missing.");
        for (const auto &entry : cyclics)
          add_period(entry.second);
        for (const auto &entry : mapped)
          check_contact(entry.second);
        return std::move(mesh);
      }

    private:
      using Ids = std::map<std::string, unsigned int>;

      /// A cyclic or mapped patch, with the sum of its faces' areas and of their moments.
      struct CoupledPatch
      {
        FoamPatch patch;
        double    area   = 0;
        Vector3   moment = {};
      };

      static unsigned int
      id_of(Ids &ids, const std::string &name)
      {
        return ids.emplace(name, ids.size() + 1).first->second;
      }

      void
      read_part(const PolyMeshPart &part)
      {
        const MeshFolder &folder = part.files;
        faces                    = FaceTable(0);
        n_members                = 0;
        first_vertex             = mesh.n_vertices();
        first_cell               = mesh.n_solids();
        material                 = part.region.empty() ? 0 : cell_groups[part.region];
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
      }

      void
      add_face(std::vector<double> loop)
      {
        for (double &vertex : loop)
          {
            require(vertex >= 0 && vertex < static_cast<double>(mesh.n_vertices() - first_vertex),
                    "face ",
                    faces.size(),
                    " has the vertex index ",
                    vertex,
                    ", which is out of range.");
            vertex += static_cast<double>(first_vertex);
          }
        faces.add(loop);
      }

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
          return in.read_list([&] { add_face(in.read_numbers(FoamFile::Item::label)); });
        const std::vector<double> starts   = in.read_numbers(FoamFile::Item::label),
                                  vertices = in.read_numbers(FoamFile::Item::label);
        require(!starts.empty() && starts[0] == 0 && std::is_sorted(starts.begin(), starts.end()) &&
                  starts.back() == static_cast<double>(vertices.size()),
                "the faces' offsets do not run from 0 to the number of their vertices, ",
                vertices.size(),
                '.');
        for (std::size_t face = 0; face + 1 < starts.size(); ++face)
          add_face({vertices.begin() + static_cast<std::ptrdiff_t>(starts[face]),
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
            while (mesh.n_solids() <= first_cell + cell)
              mesh.add_solid(0, material);
            const unsigned int face = side / 2;
            faces.add_to_solid(face, side % 2 == 1, mesh);
          }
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
        const FoamPatch    patch(in);
        const std::string &name = patch.name, &type = patch.type;
        const double       start = patch.start, n = patch.n;
        if (n < 0 || (n > 0 && (start < static_cast<double>(neighbors.size()) ||
                                start + n > static_cast<double>(faces.size()))))
          in.fail("the patch ",
                  Tokenizer::quoted(name),
                  " needs startFace and nFaces within the boundary faces, ",
                  neighbors.size(),
                  " to ",
                  faces.size() - 1,
                  '.');
        if (type == "processor" && has_parts)
          {
            n_processors = std::max(n_processors, patch.n_processors);
            return;
          }
        const unsigned int id            = id_of(face_groups, name);
        const bool         joins_regions = material != 0 && starts_with(type, "mapped");
        CoupledPatch      *coupled =
          joins_regions || type.find("cyclic") != std::string::npos ?
                 &(joins_regions ? mapped : cyclics).emplace(name, CoupledPatch{patch}).first->second :
                 nullptr;
        if (n == 0)
          return;
        count_members(n);
        mesh.add_name(2, id, name);
        Loop loop;
        for (auto face = static_cast<std::size_t>(start);
             face < static_cast<std::size_t>(start + n);
             ++face)
          {
            const std::vector<double> &vertices = faces.loop_of(static_cast<double>(face));
            mesh.add_boundary_face(
              vertices, id, first_cell + static_cast<unsigned int>(owners[face]));
            loop.clear();
            for (std::size_t k = 0; k < vertices.size() && coupled != nullptr; ++k)
              loop.push_back(mesh.vertex(static_cast<std::size_t>(vertices[k])));
            for (std::size_t k = 2; k < loop.size(); ++k)
              {
                const double area = area_vector({loop[0], loop[k - 1], loop[k]}).norm();
                coupled->area += area;
                coupled->moment += area / 3 * (loop[0] + loop[k - 1] + loop[k]);
              }
          }
        if (type == "empty" || type == "wedge" || starts_with(type, "symmetry"))
          mesh.data.names.symmetry_planes.insert(id);
        if (coupled != nullptr || starts_with(type, "processor") ||
            type.find("ggi") != std::string::npos)
          mesh.source.tied_groups.insert(to_lower(name));
        if (starts_with(type, "processor") && !has_parts)
          mesh.warn("This is one part of a decomposed case, and its cuts are boundary. Name the "
                    "case's folder to read all parts.");
      }

      /// Splitting a case into regions turns cyclic faces between two regions into mapped ones, and
      /// drops their map.
      void
      check_contact(const CoupledPatch &first)
      {
        const auto other = mapped.find(first.patch.neighbor);
        if (other != mapped.end() && first.patch.name < other->first && first.area > 0 &&
            other->second.area > 0 &&
            (first.moment / first.area - other->second.moment / other->second.area).norm() >
              1e-2 * std::sqrt(first.area))
          mesh.warn("The mapped patches '",
                    first.patch.name,
                    "' and '",
                    other->first,
                    "' do not lie on each other everywhere. Where they are apart, as after "
                    "splitMeshRegions has parted a cyclic pair, they are boundary and not coupled. "
                    "Read the case before it was split, or name the two as a periodic pair.");
      }

      /// The file gives the axis of a rotation, and the patches give its angle. Any other map is
      /// found from the patches alone.
      void
      add_period(const CoupledPatch &first)
      {
        const FoamPatch &patch = first.patch;
        const auto       other = cyclics.find(patch.neighbor);
        if (first.area == 0 || patch.transform == "none" || patch.transform == "noordering" ||
            patch.transform == "coincidentfullmatch")
          return;
        if (other == cyclics.end() || other->second.area == 0)
          return mesh.warn("The coupling of the patch '",
                           patch.name,
                           "' is not used: it names no neighbourPatch with faces.");
        PeriodicBoundaries pair = {face_groups[patch.name], face_groups[patch.neighbor]};
        if (patch.transform == "rotational" && patch.axis.norm() > 0)
          {
            const Vector3 axis = patch.axis / patch.axis.norm(),
                          from = cross_product_3d(axis, first.moment / first.area - patch.center),
                          to   = cross_product_3d(
                            axis, other->second.moment / other->second.area - patch.center);
            pair.map = rotation_about(
              patch.center, axis, std::atan2(cross_product_3d(from, to) * axis, from * to));
          }
        if (pair.first < pair.second)
          mesh.data.names.periodic_boundaries.push_back(pair);
      }

      void
      read_zone(FoamFile &in, const unsigned int dimension)
      {
        const std::string  name(in.next("a zone's name"));
        const unsigned int id =
          dimension == 2 ? id_of(face_groups, name + " zone") : id_of(cell_groups, name);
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
          else if (member >= 0 && member < mesh.n_solids() - first_cell)
            mesh.add_solid_material(first_cell + static_cast<unsigned int>(member), id);
          else
            in.fail("the zone ",
                    Tokenizer::quoted(name),
                    " has the cell index ",
                    member,
                    ", which is out of range.");
      }

      FileMesh                            mesh{0};
      Ids                                 face_groups, cell_groups;
      std::map<std::string, CoupledPatch> cyclics, mapped;
      bool                                has_parts = false;
      /// As many as the patches between processors tell of.
      double n_processors = 0;

      // Of the part that is being read.
      FaceTable           faces{0};
      std::vector<double> owners, neighbors;
      std::size_t         first_vertex = 0;
      unsigned int        first_cell = 0, material = 0;
      double              n_members = 0;
    };
  } // namespace

  FileMesh
  parse_open_foam(const MeshFolder &folder)
  {
    return parse_poly_meshes({{folder}});
  }

  FileMesh
  parse_poly_meshes(const std::vector<PolyMeshPart> &parts)
  {
    return PolyMeshParser().parse(parts);
  }

  std::size_t
  count_foam_cells(const MeshFolder &files)
  {
    double last = -1;
    for (const char *name : {"owner", "neighbour"})
      files.parse_if_present(name, whole_file([&](FoamFile &in) {
                               for (const double cell :
                                    in.read_numbers(FoamFile::Item::label, max_vertices_per_cell))
                                 last = std::max(last, cell);
                             }));
    return static_cast<std::size_t>(last + 1);
  }
} // namespace dealvem::internal
