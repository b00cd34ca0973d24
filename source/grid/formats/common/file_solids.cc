#include "base/errors.h"
#include "grid/formats/common/curved_face_rows.h"
#include "grid/formats/common/file_mesh.h"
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
    for (const std::vector<unsigned int> &face : faces)
      {
        loop.clear();
        for (const std::size_t corner : face)
          {
            if (corner >= nodes.size())
              fail(solid_name(), " has ", nodes.size(), " points, too few for its type.");
            loop.push_back(nodes[corner]);
          }
        add_face(loop);
      }
  }

  void
  FileMesh::add_solid_nodes(const std::vector<double>         &nodes,
                            const std::size_t                  n_corners,
                            const NodeOrder                    order,
                            const std::array<unsigned int, 3> &degrees,
                            const std::vector<double>         &weights)
  {
    if (nodes.size() <= n_corners)
      return;
    SolidNodes &solid = further_nodes.emplace_back(
      SolidNodes{{}, static_cast<unsigned int>(n_corners), order, degrees, weights});
    solids_with_nodes.push_back(n_solids() - 1);
    for (const double node : nodes)
      solid.nodes.push_back(std::isnan(node) ? invalid_index : node_index(node));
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

  void
  FileMesh::mark_further_nodes()
  {
    source.is_element_node.resize(n_vertices());
    for (std::size_t k = 0; k < further_nodes.size(); ++k)
      for (const std::uint64_t node : further_nodes[k].nodes)
        if (node != invalid_index)
          {
            if (node >= n_vertices())
              fail(source.cell_name(solids_with_nodes[k]),
                   " has the node index ",
                   node + source.first_vertex_number,
                   ", which is out of range.");
            source.is_element_node[node] = true;
          }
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
    mark_further_nodes();
    if (options.curved_edges == CurvedEdges::keep)
      {
        source.repairs.order_of_curved_solids =
          add_curved_solids(further_nodes, curves, solids, source);
        add_curved_face_rows(curved_face_rows, solids, source);
      }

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
