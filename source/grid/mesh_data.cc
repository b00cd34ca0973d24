#include "grid/mesh_data.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    PolygonalMeshData<2>::CurvedEdge
    curved_edge(const CellList &cells, unsigned int from, unsigned int to, const FaceShape &shape)
    {
      if (lexicographically_less(cells.vertices[to], cells.vertices[from]))
        std::swap(from, to);
      PolygonalMeshData<2>::CurvedEdge edge = {from, to, {}, {}, shape.manifold_id};
      if (shape.curve != nullptr)
        edge.parameters = Curve::inner_parameters(shape.curve->degree());
      for (const double t : edge.parameters)
        edge.points.push_back(shape.curve->at(t));
      return edge;
    }

  } // namespace

  PolygonalMeshData<2>
  mesh_data_of(CellList cells)
  {
    PolygonalMeshData<2> data;
    for (unsigned int c = 0; c < cells.n_cells(); ++c)
      for (unsigned int k = cells.offsets[c]; k < cells.offsets[c + 1]; ++k)
        {
          const unsigned int from = cells.corner_vertices[k],
                             to   = cells.corner_vertices[cells.next_corner(c, k)];
          if (const types::boundary_id id = cells.corner_boundary_ids[k];
              id != 0 && id != numbers::internal_face_boundary_id)
            data.boundary_edges.push_back({from, to, id});
          if (cells.interface_id(k) != 0 && from < to)
            data.interface_edges.push_back({from, to, cells.interface_id(k)});
          if (const FaceShape shape = cells.shape(k);
              !shape.is_plain() &&
              (from < to || cells.corner_boundary_ids[k] != numbers::internal_face_boundary_id))
            data.curved_edges.push_back(curved_edge(cells, from, to, shape));
        }
    data.vertices      = std::move(cells.vertices);
    data.cell_offsets  = std::move(cells.offsets);
    data.cell_vertices = std::move(cells.corner_vertices);
    data.material_ids  = std::move(cells.material_ids);
    return data;
  }

  PolygonalMeshData<3>
  mesh_data_of(SolidList cells)
  {
    PolygonalMeshData<3> data;
    const auto           loop_of = [&](const unsigned int face) {
      return std::vector(cells.face_vertices.begin() + cells.face_offsets[face],
                         cells.face_vertices.begin() + cells.face_offsets[face + 1]);
    };
    for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
      {
        std::vector<std::vector<unsigned int>> faces;
        for (unsigned int side = cells.offsets[cell]; side < cells.offsets[cell + 1]; ++side)
          {
            std::vector<unsigned int> &loop = faces.emplace_back(loop_of(cells.face_index(side)));
            if (cells.is_inward(side))
              std::reverse(loop.begin(), loop.end());
          }
        data.add_cell(faces, cells.material_ids[cell]);
      }
    for (unsigned int face = 0; face < cells.n_faces(); ++face)
      if (cells.face_ids[face] != 0)
        data.boundary_faces.push_back({loop_of(face), cells.face_ids[face]});
    data.vertices = std::move(cells.vertices);
    return data;
  }
} // namespace dealvem::internal
