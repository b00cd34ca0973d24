#include "base/errors.h"
#include "base/hash.h"
#include "base/index_table.h"
#include "base/instantiation.h"
#include "grid/cells/cell_tables.h"

namespace dealvem::internal
{
  namespace
  {
    template <typename Value>
    std::vector<unsigned int>
    least_over_cells(const CellTopology &cells, const unsigned int d, const Value &value_of)
    {
      std::vector<unsigned int> least(cells.n_entities(d), invalid_index);
      for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
        cells.for_each_entity(
          cell, d, [&, value = value_of(cell)](const unsigned int entity, bool) {
            least[entity] = std::min(least[entity], value);
          });
      return least;
    }
  } // namespace

  std::vector<unsigned int>
  MeshCore::owners(const unsigned int d) const
  {
    return least_over_cells(*this, d, [this](const unsigned int cell) { return owner(cell); });
  }

  std::vector<unsigned int>
  MeshCore::first_cells(const unsigned int d) const
  {
    return least_over_cells(*this, d, [](const unsigned int cell) { return cell; });
  }

  void
  CellTopology::set_shape(const unsigned int face, const FaceShape &shape)
  {
    has_shape[face] = !shape.is_plain();
    if (shape.is_plain())
      face_shapes.erase(face);
    else
      face_shapes[face] = shape;
  }

  bool
  CellTopology::has_shapes(const unsigned int cell) const
  {
    return !face_shapes.empty() &&
           std::any_of(sides.begin() + offsets[cell],
                       sides.begin() + offsets[cell + 1],
                       [this](const unsigned int side) -> bool { return has_shape[side / 2]; });
  }

  template <int dim>
  void
  find_face_cells(CellComplex<dim> &cells, const FaceConflict &on_conflict)
  {
    cells.face_cells.assign(cells.n_faces(), {{invalid_index, invalid_index}});
    std::vector<bool> is_taken(2 * std::size_t(cells.n_faces()));
    for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
      for (const unsigned int side : cells.sides_of(cell))
        {
          const unsigned int face = cells.face_index(side);
          if (is_taken[cells.sides[side]])
            {
              require(on_conflict != nullptr, "Cells overlap at ", describe_face(cells, face), '.');
              on_conflict(face, cell);
            }
          is_taken[cells.sides[side]]                                                = true;
          cells.face_cells[face][cells.face_cells[face][0] == invalid_index ? 0 : 1] = cell;
        }
  }

  template <int dim>
  void
  find_edges(CellComplex<dim> &cells)
  {
    if (dim == 2)
      return;
    IndexTable table;
    cells.edges.clear();
    cells.face_edges.clear();
    cells.face_edges.reserve(cells.face_vertices.size());
    for (unsigned int face = 0; face < cells.n_faces(); ++face)
      {
        const Indices loop = cells.vertices_of(2, face);
        for (unsigned int k = 0; k < loop.size(); ++k)
          {
            std::array<unsigned int, 2> ends = {{loop[k], loop[next_of(k, loop.size())]}};
            if (lexicographically_less(cells.vertices[ends[1]], cells.vertices[ends[0]]))
              std::swap(ends[0], ends[1]);
            cells.face_edges.push_back(
              table.find_or_add(mix_bits(std::uint64_t(ends[0]) << 32 | ends[1]),
                                cells.edges.size(),
                                [&](const unsigned int e) { return cells.edges[e] == ends; }));
            if (cells.face_edges.back() == cells.edges.size())
              cells.edges.push_back(ends);
          }
      }

    std::vector<unsigned int> last_cells(cells.edges.size(), invalid_index);
    cells.edge_offsets = {0};
    cells.cell_edges.clear();
    for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
      {
        cells.for_each_entity(cell, 2, [&](const unsigned int face, bool) {
          for (unsigned int k = cells.face_offsets[face]; k < cells.face_offsets[face + 1]; ++k)
            if (std::exchange(last_cells[cells.face_edges[k]], cell) != cell)
              cells.cell_edges.push_back(cells.face_edges[k]);
        });
        cells.edge_offsets.push_back(cells.cell_edges.size());
      }
    cells.cell_edges.shrink_to_fit();
  }

  void
  get_polygon(const CellComplex<2> &cells, const unsigned int cell, Polygon &polygon)
  {
    polygon.clear();
    for (const unsigned int v : cells.vertices_of(2, cell))
      polygon.push_back(cells.vertices[v]);
  }

  void
  get_loop(const MeshCore &cells, const unsigned int face, Loop &loop)
  {
    loop.clear();
    for (const unsigned int v : cells.vertices_of(cells.dim - 1, face))
      loop.push_back(vertex_in_3d(cells, v));
  }

  void
  get_polyhedron(const CellComplex<3> &mesh, const unsigned int cell, Polyhedron &polyhedron)
  {
    const unsigned int *first = mesh.cell_vertices.data() + mesh.vertex_offsets[cell],
                       *last  = first + mesh.n_vertices_of_cell(cell);
    polyhedron.vertices.clear();
    for (const unsigned int *v = first; v != last; ++v)
      polyhedron.vertices.push_back(mesh.vertices[*v]);
    polyhedron.face_offsets.assign(1, 0);
    polyhedron.face_vertices.clear();
    polyhedron.is_inward.clear();
    polyhedron.surfaces.clear();
    for (unsigned int side = mesh.offsets[cell]; side < mesh.offsets[cell + 1]; ++side)
      {
        for (unsigned int k = mesh.face_offsets[mesh.face_index(side)];
             k < mesh.face_offsets[mesh.face_index(side) + 1];
             ++k)
          polyhedron.face_vertices.push_back(std::find(first, last, mesh.face_vertices[k]) - first);
        polyhedron.face_offsets.push_back(polyhedron.face_vertices.size());
        polyhedron.is_inward.push_back(mesh.is_inward(side));
        if (mesh.has_shape[mesh.face_index(side)])
          if (const auto &surface = mesh.shape(side).surface)
            {
              polyhedron.surfaces.resize(mesh.offsets[cell + 1] - mesh.offsets[cell]);
              polyhedron.surfaces[side - mesh.offsets[cell]] = surface;
            }
      }
  }

  template <int dim>
  dealii::Point<dim>
  place_of_face(const CellComplex<dim> &cells, const unsigned int face)
  {
    const Indices      vertices = cells.vertices_of(dim - 1, face);
    dealii::Point<dim> sum;
    for (const unsigned int v : vertices)
      sum += cells.vertices[v];
    return sum / static_cast<double>(vertices.size());
  }

  template <int dim>
  std::string
  describe_face(const CellComplex<dim> &cells, const unsigned int face)
  {
    const Indices ends = cells.vertices_of(dim - 1, face);
    return dim == 2 ?
             concat("the edge from ", cells.vertices[ends[0]], " to ", cells.vertices[ends[1]]) :
             concat("the face at ", place_of_face(cells, face));
  }

  DEALVEM_INSTANTIATE(find_face_cells);
  DEALVEM_INSTANTIATE(find_edges);
  DEALVEM_INSTANTIATE(place_of_face);
  DEALVEM_INSTANTIATE(describe_face);
} // namespace dealvem::internal
