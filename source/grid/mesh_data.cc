#include "geometry/curved/curved_face.h"
#include "grid/mesh_data.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    PolygonalMeshData<2>::CurvedEdge
    curved_edge(const CellComplex<2> &cells,
                unsigned int          from,
                unsigned int          to,
                const FaceShape      &shape)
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
  mesh_data_of(CellComplex<2> cells)
  {
    PolygonalMeshData<2> data;
    for (unsigned int side = 0; side < cells.sides.size(); ++side)
      {
        const unsigned int from = cells.vertex_of_side(side, 0), to = cells.vertex_of_side(side, 1);
        if (!cells.at_boundary(side) && from > to)
          continue;
        if (const types::boundary_id id = cells.face_ids[cells.face_index(side)]; id != 0)
          (cells.at_boundary(side) ? data.boundary_edges : data.interface_edges)
            .push_back({from, to, id});
        if (const FaceShape &shape = cells.shape(side); !shape.is_plain())
          data.curved_edges.push_back(curved_edge(cells, from, to, shape));
      }
    data.vertices      = std::move(cells.vertices);
    data.cell_offsets  = std::move(cells.offsets);
    data.cell_vertices = std::move(cells.cell_vertices);
    data.material_ids  = std::move(cells.material_ids);
    return data;
  }

  void
  add_curved_faces(const CellComplex<3> &cells, PolygonalMeshData<3> &data)
  {
    std::set<std::pair<unsigned int, unsigned int>> listed;
    for (const auto &[face, shape] : cells.face_shapes)
      {
        if (shape.surface == nullptr && shape.manifold_id == numbers::flat_manifold_id)
          continue;
        const Indices loop = cells.vertices_of(2, face);
        data.curved_faces.push_back({{loop.begin(), loop.end()}, {}, shape.manifold_id});
        if (shape.surface == nullptr)
          continue;
        data.curved_faces.back().points = shape.surface->inner_points();
        for (unsigned int k = 0; k < loop.size(); ++k)
          if (const SpaceCurve *curve = shape.surface->curves[k].get())
            {
              PolygonalMeshData<3>::CurvedEdge edge = {loop[k],
                                                       loop[next_of(k, loop.size())],
                                                       {},
                                                       Curve::inner_parameters(curve->degree())};
              if (curve->start != cells.vertices[edge.first])
                std::swap(edge.first, edge.second);
              for (const double t : edge.parameters)
                edge.points.push_back(curve->at(t));
              if (listed.emplace(edge.first, edge.second).second)
                data.curved_edges.push_back(std::move(edge));
            }
      }
  }

  PolygonalMeshData<3>
  mesh_data_of(CellComplex<3> cells)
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
    add_curved_faces(cells, data);
    data.vertices = std::move(cells.vertices);
    return data;
  }
} // namespace dealvem::internal
