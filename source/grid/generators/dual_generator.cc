#include <dealvem/grid/grid_generator.h>

#include "base/errors.h"
#include "base/hash.h"
#include "grid/curved_cells.h"
#include "grid/distribution.h"
#include "grid/mesh_access.h"
#include "grid/refinement.h"

namespace dealvem::PolygonalGridGenerator
{
  using namespace internal;

  namespace
  {
    CellList
    dual_cells(const CellList &primal)
    {
      std::vector<unsigned int> corner_edges;
      std::vector<Edge>         edges;
      find_edges(primal, corner_edges, edges, [](const Edge &, unsigned int) {});
      std::vector<Point2> centers;
      Polygon             polygon;
      for (unsigned int cell = 0; cell < primal.n_cells(); ++cell)
        {
          primal.get_polygon(cell, polygon);
          require(
            is_convex(polygon), "The dual needs convex cells, and cell ", cell, " is not convex.");
          centers.push_back(centroid(polygon));
        }

      CellList          cells;
      CellListBuilder   builder(cells);
      std::vector<bool> visited(corner_edges.size());
      const auto        edge_middle = [&](const unsigned int corner) {
        const auto [a, b] = edges[corner_edges[corner]].vertices;
        return Corner{midpoint(primal.vertices[a], primal.vertices[b]),
                      mix_bits(corner_edges[corner])};
      };

      // The two halves of a boundary face.
      const auto halves = [&](const unsigned int cell, const unsigned int corner) {
        Corner start  = {primal.vertices[primal.corner_vertices[corner]],
                         mix_bits(~std::uint64_t(corner)),
                         primal.corner_boundary_ids[corner],
                         0,
                         primal.shape(corner)};
        Corner middle = halve_face(
          start, {primal.vertices[primal.corner_vertices[primal.next_corner(cell, corner)]]});
        middle.tag = mix_bits(corner_edges[corner]);
        return std::pair(start, middle);
      };

      // Circle a vertex counter-clockwise, from the face that leaves it in one cell.
      const auto add_fan = [&](unsigned int cell, unsigned int corner) {
        const unsigned int vertex = primal.corner_vertices[corner];
        CellRecord         record;
        record.id          = cells.n_cells();
        record.material_id = primal.material_ids[cell];
        if (edges[corner_edges[corner]].cells[1] == invalid_index)
          {
            const auto [start, middle] = halves(cell, corner);
            record.corners             = {start, {middle.point, middle.tag}};
          }
        while (!visited[corner])
          {
            visited[corner] = true;
            record.corners.push_back({centers[cell]});
            const unsigned int arriving =
              (corner == primal.offsets[cell] ? primal.offsets[cell + 1] : corner) - 1;
            const Edge        &edge = edges[corner_edges[arriving]];
            const unsigned int next = edge.other_cell(cell);
            if (next == invalid_index)
              {
                record.corners.push_back(halves(cell, arriving).second);
                break;
              }
            // Where the line between two centres misses their edge, it takes a detour.
            const Point2 &a = primal.vertices[edge.vertices[0]],
                         &b = primal.vertices[edge.vertices[1]];
            if (!segments_cross(a + 0.05 * (b - a),
                                b + 0.05 * (a - b),
                                centers[edge.cells[0]],
                                centers[edge.cells[1]],
                                0))
              record.corners.push_back(edge_middle(arriving));
            cell = next;
            for (corner = primal.offsets[cell]; primal.corner_vertices[corner] != vertex;)
              ++corner;
          }
        builder.add(record);
      };

      for (const bool boundary_first : {true, false})
        for (unsigned int cell = 0; cell < primal.n_cells(); ++cell)
          for (unsigned int k = primal.offsets[cell]; k < primal.offsets[cell + 1]; ++k)
            if (!visited[k] &&
                (!boundary_first || edges[corner_edges[k]].cells[1] == invalid_index))
              add_fan(cell, k);
      check_curved_cells(cells, cells.n_cells());
      return cells;
    }
  } // namespace

  template <int dim, typename>
  void
  dual(PolygonalTriangulation<dim> &mesh, const PolygonalTriangulation<dim> &primal)
  {
    require(primal.n_global_active_cells() > 0, "The primal mesh is empty.");
    const CellList cells = gather_on_root(MeshAccess::storage(primal));
    create_from_root(MeshAccess::storage(mesh), [&] {
      return WholeMesh{dual_cells(cells), primal.get_id_names()};
    });
    unfold_chords(MeshAccess::storage(mesh));
  }

  template void
  dual(PolygonalTriangulation<2> &, const PolygonalTriangulation<2> &);
} // namespace dealvem::PolygonalGridGenerator
