#include "base/errors.h"
#include "geometry/placed_face.h"
#include "grid/formats/common/file_mesh.h"
#include "grid/repair/common/coordinate_precision.h"
#include "grid/repair/mesh_repair.h"

namespace dealvem::internal
{
  void
  FileMesh::add_solid(const unsigned int line, const double material_id)
  {
    solids.add_cell({}, ids.add(material_id));
    solid_lines.push_back(line);
  }

  std::string
  FileMesh::solid_name() const
  {
    return name_of_cell(n_solids() - 1, solid_lines.back());
  }

  void
  FileMesh::add_face(const std::vector<double> &vertices)
  {
    require(solids.face_vertices.size() + vertices.size() < invalid_index / 2,
            "the mesh is too large for one rank.");
    for (const double vertex : vertices)
      {
        if (!fits_index(vertex - source.first_vertex_number))
          fail(solid_name(),
               " has the vertex index ",
               vertex,
               ", which is out of range: vertices are numbered from ",
               source.first_vertex_number,
               '.');
        solids.face_vertices.push_back(
          static_cast<unsigned int>(vertex - source.first_vertex_number));
      }
    solids.face_offsets.push_back(solids.face_vertices.size());
    ++solids.cell_offsets.back();
  }

  void
  FileMesh::add_faces(const SolidFaces &faces, const std::vector<double> &nodes)
  {
    thread_local std::vector<double> loop;
    std::size_t                      n_corners = 0;
    for (const std::vector<unsigned int> &face : faces)
      {
        loop.clear();
        for (const std::size_t corner : face)
          {
            if (corner >= nodes.size())
              fail(solid_name(), " has ", nodes.size(), " points, too few for its type.");
            loop.push_back(nodes[corner]);
            n_corners = std::max(n_corners, corner + 1);
          }
        add_face(loop);
      }
    if (n_corners < nodes.size())
      further_nodes.push_back({n_solids() - 1, {}});
    for (std::size_t k = n_corners; k < nodes.size(); ++k)
      further_nodes.back().second.push_back(node_index(nodes[k]));
  }

  void
  FileMesh::add_boundary_face(const std::vector<double> &vertices,
                              const double               boundary_id,
                              const unsigned int         owner)
  {
    if (ids.add(boundary_id) == 0)
      return;
    solids.boundary_faces.push_back({{}, ids.add(boundary_id)});
    source.face_owners.push_back(owner);
    for (const double vertex : vertices)
      solids.boundary_faces.back().vertices.push_back(node_index(vertex));
  }

  void
  FileMesh::add_solid_material(const unsigned int solid, const double material_id)
  {
    add_to_group(solids.material_ids[solid], further_solid_materials, solid, material_id);
  }

  // Formats number these nodes differently, but in all of them a straight edge has one on its
  // chord.
  std::size_t
  FileMesh::count_curved_solids()
  {
    const std::vector<Point3>   &points = solids.vertices;
    const CoordinatePrecision<3> precision(points,
                                           [&](std::size_t) { return !further_nodes.empty(); });
    source.is_element_node.resize(points.size());
    std::size_t n_curved = 0;
    for (const auto &entry : further_nodes)
      {
        const std::vector<unsigned int> &nodes = entry.second;
        for (const std::uint64_t node : nodes)
          {
            if (node >= points.size())
              fail(source.cell_name(entry.first),
                   " has the node index ",
                   node + source.first_vertex_number,
                   ", which is out of range.");
            source.is_element_node[node] = true;
          }
        std::size_t n_edges = 0, n_straight = 0;
        for (unsigned int f = solids.cell_offsets[entry.first];
             f < solids.cell_offsets[entry.first + 1];
             ++f)
          for (unsigned int first = solids.face_offsets[f],
                            n     = solids.face_offsets[f + 1] - first,
                            k     = 0;
               k < n;
               ++k)
            if (const unsigned int a = solids.face_vertices[first + k],
                b                    = solids.face_vertices[first + next_of(k, n)];
                a < b && b < points.size())
              {
                const double   length = points[a].distance(points[b]);
                const Reach<3> margin =
                  2 * precision.last_place(points[a].norm() + length) + 1e-8 * length;
                ++n_edges;
                if (std::any_of(nodes.begin(), nodes.end(), [&](const unsigned int node) {
                      return margin.covers(points[a], points[b], points[node]);
                    }))
                  ++n_straight;
              }
        n_curved += n_straight < std::min(n_edges, nodes.size()) ? 1 : 0;
      }
    return n_curved;
  }

  WholeMesh<3>
  FileMesh::finish_solids(const MeshRepairOptions &options)
  {
    require(dim() == 3,
            "the file has no volume cells, but a mesh in three dimensions is asked for. Read it "
            "into a PolygonalTriangulation<2>.");
    solids.vertices.reserve(n_vertices());
    for (unsigned int v = 0; v < n_vertices(); ++v)
      solids.vertices.emplace_back(data.vertices[v][0], data.vertices[v][1], heights[v]);
    source.cell_lines = std::move(solid_lines);
    if (const std::size_t n = count_curved_solids();
        n > 0 && options.curved_edges == CurvedEdges::keep)
      warn("Curved faces are not available in three dimensions, so the curved edges of ",
           counted(n, "cell"),
           " became their chords. On a curved boundary, any degree then converges at order 2. Ask "
           "for the chords (--straight) to accept that.");

    for (unsigned int face = 0; face < n_cells(); ++face)
      {
        const std::vector<unsigned int> vertices(
          data.cell_vertices.begin() + data.cell_offsets[face],
          data.cell_vertices.begin() + data.cell_offsets[face + 1]);
        solids.boundary_faces.push_back({vertices, data.material_ids[face]});
        if (const auto further = further_materials.find(face); further != further_materials.end())
          for (const unsigned int id : further->second)
            solids.boundary_faces.push_back({vertices, id});
      }
    // In the list it is the last that counts.
    source.face_owners.resize(solids.boundary_faces.size(), invalid_index);
    std::reverse(source.face_owners.begin(), source.face_owners.end());
    std::reverse(solids.boundary_faces.begin(), solids.boundary_faces.end());
    // deal.II gives the lines of a face its id too.
    std::set<unsigned int>      known_ids = {0, ids.add(-1)};
    std::vector<unsigned int *> face_ids;
    for (PolygonalMeshData<3>::BoundaryFace &face : solids.boundary_faces)
      known_ids.insert(*face_ids.emplace_back(&face.boundary_id));
    if (std::any_of(data.boundary_edges.begin(), data.boundary_edges.end(), [&](const auto &edge) {
          return known_ids.count(edge.boundary_id) == 0;
        }))
      warn("The ids of lines are not used: in three dimensions, conditions are given on faces.");
    solids.names.boundaries          = data.names.materials;
    solids.names.symmetry_planes     = data.names.symmetry_planes;
    solids.names.periodic_boundaries = data.names.periodic_boundaries;
    ids.settle(face_ids, solids.names.boundaries, minus_one_on_faces);
    choose_materials(options);
    move_arrays_into(solids);
    return repair_and_check(solids, source, source.adjusted(options));
  }
} // namespace dealvem::internal
