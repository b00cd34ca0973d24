#include <dealvem/grid/grid_generator.h>

#include "base/errors.h"
#include "base/hash.h"
#include "grid/adapt/refinement.h"
#include "grid/cells/curved_cells.h"
#include "grid/distribution.h"
#include "grid/mesh_access.h"

namespace dealvem::PolygonalGridGenerator
{
  using namespace internal;

  namespace
  {
    CellComplex<2>
    dual_cells(const CellComplex<2> &primal)
    {
      std::vector<Point2> centers;
      Polygon             polygon;
      for (unsigned int cell = 0; cell < primal.n_cells(); ++cell)
        {
          get_polygon(primal, cell, polygon);
          require(
            is_convex(polygon), "The dual needs convex cells, and cell ", cell, " is not convex.");
          centers.push_back(centroid(polygon));
        }

      CellComplex<2>    cells;
      CellBuilder<2>    builder(cells);
      std::vector<bool> visited(primal.sides.size());
      const auto        edge_middle = [&](const unsigned int corner) {
        return Corner<2>{place_of_face(primal, primal.face_index(corner)),
                         mix_bits(primal.face_index(corner))};
      };

      // The two halves of a boundary face.
      const auto halves = [&](const unsigned int corner) {
        Corner<2> start  = {primal.vertices[primal.vertex_of_side(corner, 0)],
                            mix_bits(~std::uint64_t(corner)),
                            primal.boundary_id(corner),
                            primal.shape(corner)};
        Corner<2> middle = halve_edge(start, {primal.vertices[primal.vertex_of_side(corner, 1)]});
        middle.tag       = mix_bits(primal.face_index(corner));
        return std::pair(start, middle);
      };

      // Circle a vertex counter-clockwise, from the face that leaves it in one cell.
      const auto add_fan = [&](unsigned int cell, unsigned int corner) {
        const unsigned int vertex = primal.vertex_of_side(corner, 0);
        CellRecord<2>      record;
        record.id          = cells.n_cells();
        record.material_id = primal.material_ids[cell];
        if (primal.at_boundary(corner))
          {
            const auto [start, middle] = halves(corner);
            record.corners             = {start, {middle.point, middle.tag}};
          }
        while (!visited[corner])
          {
            visited[corner] = true;
            record.corners.push_back({centers[cell]});
            const unsigned int arriving =
              (corner == primal.offsets[cell] ? primal.offsets[cell + 1] : corner) - 1;
            const unsigned int face = primal.face_index(arriving),
                               next = primal.neighbor(cell, arriving);
            if (next == invalid_index)
              {
                record.corners.push_back(halves(arriving).second);
                break;
              }
            // Where the line between two centres misses their edge, it takes a detour.
            const Point2 &a = primal.vertices[primal.vertices_of(1, face)[0]],
                         &b = primal.vertices[primal.vertices_of(1, face)[1]];
            if (!segments_cross(a + 0.05 * (b - a),
                                b + 0.05 * (a - b),
                                centers[primal.face_cells[face][0]],
                                centers[primal.face_cells[face][1]],
                                0))
              record.corners.push_back(edge_middle(arriving));
            cell = next;
            for (corner = primal.offsets[cell]; primal.vertex_of_side(corner, 0) != vertex;)
              ++corner;
          }
        builder.add(record);
      };

      for (const bool boundary_first : {true, false})
        for (unsigned int cell = 0; cell < primal.n_cells(); ++cell)
          for (unsigned int k = primal.offsets[cell]; k < primal.offsets[cell + 1]; ++k)
            if (!visited[k] && (!boundary_first || primal.at_boundary(k)))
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
    CellComplex<2> cells = gather_on_root(MeshAccess::storage(primal));
    find_face_cells(cells);
    create_from_root<dim>(MeshAccess::storage(mesh), [&] {
      return WholeMesh<2>{dual_cells(cells), primal.get_id_names()};
    });
    unfold_chords(MeshAccess::storage(mesh));
  }

  template void
  dual(PolygonalTriangulation<2> &, const PolygonalTriangulation<2> &);
} // namespace dealvem::PolygonalGridGenerator
