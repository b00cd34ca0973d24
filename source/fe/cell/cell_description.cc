#include <dealvem/fe/internal/cell_description.h>

#include "geometry/curved/curved_face.h"
#include "grid/cells/cell_builder.h"
#include "grid/face_shapes.h"
#include "grid/mesh_access.h"
#include "polynomials/gauss_rules.h"

namespace dealvem::internal
{
  void
  CellDescription<2>::read(const PolygonalCellAccessor<2> &cell, const FE_VEM<2> &element)
  {
    fe = &element;
    vertices.clear();
    for (const unsigned int v : cell.vertex_indices())
      vertices.push_back(cell.vertex(v));
    face_degrees.assign(cell.n_faces(), basis_degree(element));
    // Polynomials are then the same in any system.
    if (element.is_discontinuous())
      read_true_curves(cell);
    else
      read_curves(cell);
  }

  void
  CellDescription<2>::read_true_curves(const PolygonalCellAccessor<2> &cell)
  {
    curves.clear();
    const CellComplex<2> &mesh = MeshAccess::storage(cell);
    if (!mesh.has_shapes(cell.index()))
      return;
    id = cell.global_active_cell_index();
    for (unsigned int f = 0; f < n_faces(); ++f)
      {
        const FaceShape &shape = mesh.shape(mesh.offsets[cell.index()] + f);
        require_manifold(shape, vertices[f]);
        if (shape.curve != nullptr)
          {
            curves.resize(n_faces());
            curves[f] = shape.curve;
          }
      }
  }

  // The coordinates are then traces on each face, so linear functions stay in the space.
  void
  CellDescription<2>::read_curves(const PolygonalCellAccessor<2> &cell)
  {
    read_true_curves(cell);
    for (unsigned int f = 0; f < curves.size(); ++f)
      if (const CurvePointer whole = curves[f];
          whole != nullptr && whole->degree() > face_degrees[f])
        curves[f] = whole->interpolated(lobatto_rule(face_degrees[f]).points);
    if (std::count(curves.begin(), curves.end(), nullptr) == n_faces())
      curves.clear();
  }

  unsigned int
  CellDescription<2>::n_nodes() const
  {
    const DoFLayout &layout = layout_of(*fe);
    unsigned int     n = vertices.size() * layout.n_nodes(0, 1) + layout.n_nodes(2, fe->degree);
    for (const unsigned int degree : face_degrees)
      n += layout.n_nodes(1, degree);
    return n;
  }

  void
  CellDescription<2>::pack_shape(std::vector<char> &bytes) const
  {
    pack(bytes, vertices);
    pack(bytes, face_degrees);
    pack(bytes, is_curved());
    for (const CurvePointer &face : curves)
      pack_curve(bytes, face);
  }

  void
  CellDescription<2>::unpack_shape(Unpacker &in)
  {
    vertices.clear();
    face_degrees.clear();
    in.append_to(vertices);
    in.append_to(face_degrees);
    curves.resize(in.get<bool>() ? n_faces() : 0);
    for (CurvePointer &face : curves)
      face = unpack_curve<2>(in);
  }

  void
  CellDescription<3>::read(const PolygonalCellAccessor<3> &cell, const FE_VEM<3> &element)
  {
    const CellComplex<3> &mesh = MeshAccess::storage(cell);
    const unsigned int    c    = cell.index();
    fe                         = &element;
    face_spaces                = nullptr;
    get_polyhedron(mesh, c, *this);
    edge_indices.assign(mesh.cell_edges.begin() + mesh.edge_offsets[c],
                        mesh.cell_edges.begin() + mesh.edge_offsets[c + 1]);
    edges.resize(edge_indices.size());
    face_edges.clear();
    face_indices.clear();
    for (unsigned int f = 0; f < n_faces(); ++f)
      {
        const unsigned int face  = face_indices.emplace_back(mesh.face_index(mesh.offsets[c] + f)),
                           first = face_offsets[f], n = face_offsets[f + 1] - first;
        for (unsigned int k = 0; k < n; ++k)
          {
            const unsigned int place = mesh.face_offsets[face] + k, edge = mesh.face_edges[place];
            std::array<unsigned int, 2> &ends = edges[face_edges.emplace_back(
              std::find(edge_indices.begin(), edge_indices.end(), edge) - edge_indices.begin())];
            ends = {{face_vertices[first + k], face_vertices[first + next_of(k, n)]}};
            if (mesh.edges[edge][0] != mesh.face_vertices[place])
              std::swap(ends[0], ends[1]);
          }
      }
    edge_degrees.assign(edges.size(), basis_degree(element));
    face_degrees.assign(n_faces(), basis_degree(element));
    number_nodes();
    find_edge_curves();
    if (mesh.has_shapes(c))
      for (unsigned int f = 0; f < n_faces(); ++f)
        require_manifold(mesh.shape_of_face(face_indices[f]),
                         vertices[face_vertices[face_offsets[f]]]);
  }

  void
  CellDescription<3>::find_edge_curves()
  {
    edge_curves.assign(is_curved() ? edges.size() : 0, nullptr);
    for (unsigned int f = 0; f < surfaces.size(); ++f)
      for (unsigned int k = 0; surfaces[f] != nullptr && k < surfaces[f]->curves.size(); ++k)
        edge_curves[face_edges[face_offsets[f] + k]] = surfaces[f]->curves[k].get();
  }

  unsigned int
  CellDescription<3>::n_nodes() const
  {
    const DoFLayout &layout = layout_of(*fe);
    unsigned int     n = vertices.size() * layout.n_nodes(0, 1) + layout.n_nodes(3, fe->degree);
    for (const unsigned int degree : edge_degrees)
      n += layout.n_nodes(1, degree);
    for (const unsigned int degree : face_degrees)
      n += layout.n_nodes(2, degree);
    return n;
  }

  void
  CellDescription<3>::number_nodes()
  {
    edge_starts.assign(1, vertices.size());
    for (const unsigned int degree : edge_degrees)
      edge_starts.push_back(edge_starts.back() + n_conforming_nodes(1, degree));
    face_starts.assign(1, edge_starts.back());
    for (const unsigned int degree : face_degrees)
      face_starts.push_back(face_starts.back() + n_conforming_nodes(2, degree));
  }

  void
  CellDescription<3>::pack_shape(std::vector<char> &bytes) const
  {
    pack(bytes, vertices);
    pack(bytes, edges);
    for (const auto *list :
         {&face_offsets, &face_vertices, &face_edges, &edge_degrees, &face_degrees})
      pack(bytes, *list);
    for (const bool flag : is_inward)
      pack(bytes, flag);
    pack(bytes, is_curved());
    for (const CurvedFacePointer &face : surfaces)
      pack_surface(bytes, face);
  }

  void
  CellDescription<3>::unpack_shape(Unpacker &in)
  {
    face_spaces = nullptr;
    vertices.clear();
    in.append_to(vertices);
    edges.clear();
    in.append_to(edges);
    for (auto *list : {&face_offsets, &face_vertices, &face_edges, &edge_degrees, &face_degrees})
      {
        list->clear();
        in.append_to(*list);
      }
    is_inward.clear();
    while (is_inward.size() < face_degrees.size())
      is_inward.push_back(in.get<bool>());
    surfaces.resize(in.get<bool>() ? n_faces() : 0);
    for (CurvedFacePointer &face : surfaces)
      face = unpack_surface(in);
    number_nodes();
    find_edge_curves();
  }
} // namespace dealvem::internal
