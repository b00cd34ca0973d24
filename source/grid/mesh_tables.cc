#include "grid/cell_messages.h"
#include "grid/face_shapes.h"
#include "grid/mesh_tables.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    auto
    refuse_overlap(const CellList &cells)
    {
      return [&cells](const Edge &edge, unsigned int) {
        fail("Cells overlap at the edge from ",
             cells.vertices[edge.vertices[0]],
             " to ",
             cells.vertices[edge.vertices[1]],
             '.');
      };
    }

    std::vector<std::array<unsigned int, 2>>
    checked_face_cells(const SolidList &cells)
    {
      return find_face_cells(
        cells, [&](const unsigned int face, const std::array<unsigned int, 2> &, unsigned int) {
          fail("Cells overlap at the face near ", place_of_face(cells, face), '.');
        });
    }

    void
    mark_boundary(MeshStorage &mesh)
    {
      for (unsigned int k = 0; k < mesh.offsets[mesh.n_owned_cells]; ++k)
        if (mesh.edges[mesh.corner_edges[k]].cells[1] != invalid_index)
          mesh.corner_boundary_ids[k] = numbers::internal_face_boundary_id;
        else if (!mesh.at_boundary(k))
          mesh.corner_boundary_ids[k] = 0;
      exchange_to_ghosts(
        mesh,
        [&](const unsigned int cell, Bytes &out) {
          for (unsigned int k = mesh.offsets[cell]; k < mesh.offsets[cell + 1]; ++k)
            pack(out, mesh.corner_boundary_ids[k]);
        },
        [&](const unsigned int cell, Unpacker &in) {
          for (unsigned int k = mesh.offsets[cell]; k < mesh.offsets[cell + 1]; ++k)
            mesh.corner_boundary_ids[k] = in.get<types::boundary_id>();
        });
    }

  } // namespace

  std::vector<unsigned int>
  rim_vertices(const CellList &cells)
  {
    std::vector<unsigned int> vertices;
    for (const OpenFace &face : find_open_faces(cells, refuse_overlap(cells)))
      vertices.push_back(face.from);
    return vertices;
  }

  std::vector<unsigned int>
  rim_vertices(const SolidList &cells)
  {
    const auto                face_cells = checked_face_cells(cells);
    std::vector<bool>         is_listed(cells.vertices.size());
    std::vector<unsigned int> vertices;
    for (unsigned int face = 0; face < cells.n_faces(); ++face)
      for (unsigned int k = cells.face_offsets[face];
           k < cells.face_offsets[face + 1] && face_cells[face][1] == invalid_index;
           ++k)
        if (!is_listed[cells.face_vertices[k]])
          is_listed[vertices.emplace_back(cells.face_vertices[k])] = true;
    return vertices;
  }

  std::vector<Point2>
  cell_places(const CellList &cells)
  {
    std::vector<Point2> places(cells.n_cells());
    Polygon             polygon;
    for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
      {
        cells.get_polygon(cell, polygon);
        places[cell] = centroid(polygon);
      }
    return places;
  }

  std::vector<Point3>
  cell_places(const SolidList &cells)
  {
    std::vector<Point3> places(cells.n_cells());
    for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
      {
        unsigned int n = 0;
        for_each_vertex(cells, cell, [&](const unsigned int v) {
          places[cell] += cells.vertices[v];
          ++n;
        });
        places[cell] /= n;
      }
    return places;
  }

  void
  complete_tables(MeshStorage &mesh, const MeshStorage &old)
  {
    collectively(mesh.communicator,
                 [&] { find_edges(mesh, mesh.corner_edges, mesh.edges, refuse_overlap(mesh)); });
    mesh.edges.shrink_to_fit();
    mark_boundary(mesh);
    if (mesh.last_change.kind != MeshChange::Kind::replacement)
      mesh.manifolds = old.manifolds;
    else if (old.n_global_cells() == 0 && !old.manifolds.empty())
      attach_manifolds(mesh, old.manifolds);
  }

  void
  complete_tables(SolidMesh &mesh, const SolidMesh & /*old*/)
  {
    collectively(mesh.communicator, [&] { mesh.face_cells = checked_face_cells(mesh); });
    find_edges(mesh);
    mesh.is_boundary_face.resize(mesh.n_faces());
    for (unsigned int side = 0; side < mesh.offsets[mesh.n_owned_cells]; ++side)
      mesh.is_boundary_face[mesh.face_index(side)] =
        mesh.face_cells[mesh.face_index(side)][1] == invalid_index;
    exchange_to_ghosts(
      mesh,
      [&](const unsigned int cell, Bytes &out) {
        for (unsigned int side = mesh.offsets[cell]; side < mesh.offsets[cell + 1]; ++side)
          pack(out, mesh.at_boundary(side));
      },
      [&](const unsigned int cell, Unpacker &in) {
        for (unsigned int side = mesh.offsets[cell]; side < mesh.offsets[cell + 1]; ++side)
          mesh.is_boundary_face[mesh.face_index(side)] = in.get<bool>();
      });
  }
} // namespace dealvem::internal
