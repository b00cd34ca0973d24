#include "grid/cells/cell_measures.h"
#include "grid/repair/polygons/edge_curves.h"
#include "grid/repair/polygons/hanging_vertices.h"
#include "grid/repair/polygons/polygon_repair.h"
#include "grid/repair/polygons/remaining_gaps.h"

namespace dealvem::internal
{
  namespace
  {
    /// Make the clockwise cells counter-clockwise, and count them. Each keeps its first vertex.
    void
    orient_polygons(CellsInRepair<2> &cells)
    {
      FaceLists<2> &lists = cells.lists;
      Polygon       polygon;
      for (unsigned int cell = 0; cell < lists.n_cells(); ++cell)
        {
          lists.get_polygon(cell, polygon);
          if (polygon.empty() || signed_area(polygon) >= 0)
            continue;
          std::reverse(lists.face_vertices.begin() + lists.face_offsets[lists.cell_offsets[cell]],
                       lists.face_vertices.begin() +
                         lists.face_offsets[lists.cell_offsets[cell + 1]]);
          ++cells.repairs.reversed_cells;
        }
      // The faces have changed their places.
      if (cells.repairs.reversed_cells > 0)
        cells.rewrite(
          [&](const unsigned int f, FaceLists<2> &fresh) { fresh.add_face(lists.face(f), 0); });
    }

    /// The vertices that face each other across a hairline, and the ends of an edge that rounding
    /// has turned round.
    std::vector<IndexPair>
    find_parted_vertices(const FaceLists<2>          &lists,
                         const std::vector<OpenFace> &faces,
                         const Tolerances<2>         &tolerances)
    {
      std::vector<IndexPair> pairs;
      const auto             add_if_close = [&](const unsigned int v, const unsigned int w) {
        if (min(tolerances.hairline(v), tolerances.hairline(w))
              .covers(lists.vertices[v] - lists.vertices[w]))
          pairs.emplace_back(v, w);
      };

      // Neighbors along one boundary may be as near, but their faces do not run against each other.
      const FacesByVertex arriving(faces, &OpenFace::to);
      RimVertices         rim(lists, faces);
      for (const OpenFace &face : faces)
        for (const unsigned int w : rim.near(lists.vertices[face.from],
                                             lists.vertices[face.from],
                                             tolerances.hairline(face.from).largest()))
          for (const OpenFace &other : arriving.at(w))
            if (w != face.from && other.cell != face.cell &&
                direction_of(lists, face) * direction_of(lists, other) < -0.9)
              add_if_close(face.from, w);

      Polygon polygon;
      for (unsigned int cell = 0; cell < lists.n_cells(); ++cell)
        for (unsigned int f = lists.cell_offsets[cell]; f < lists.cell_offsets[cell + 1]; ++f)
          if (const unsigned int v = lists.face(f)[0], w = lists.face(f)[1];
              lists.vertices[v].distance(lists.vertices[w]) <= 0.1 * tolerances.thickness(v) &&
              tolerances.rounding(v).covers(lists.vertices[v] - lists.vertices[w]))
            {
              lists.get_polygon(cell, polygon);
              if (find_self_intersection(polygon))
                add_if_close(v, w);
            }
      return pairs;
    }

    /// Throws unless each cell is simple and has an area.
    void
    check_polygons(const FaceLists<2> &cells, const MeshSource &source)
    {
      Polygon polygon;
      for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
        {
          cells.get_polygon(cell, polygon);
          const double length        = polygon.empty() ? 0 : perimeter(polygon);
          double       unsigned_area = 0;
          for (unsigned int i = 2; i < polygon.size(); ++i)
            unsigned_area += std::abs(turn(polygon[0], polygon[i - 1], polygon[i]));
          if (!(unsigned_area > 1e-14 * length * length))
            fail(source.cell_name(cell),
                 " has zero area: its distinct vertices are fewer than three or lie on a line.");
          if (const auto point = find_self_intersection(polygon))
            fail(source.cell_name(cell),
                 " crosses or touches itself (self-intersection) at ",
                 *point,
                 '.');
        }
    }

    void
    check_no_overlap(const CellsInRepair<2>      &listed,
                     const CellComplex<2>        &cells,
                     const std::vector<OpenFace> &boundary)
    {
      const std::vector<Point2> &points     = listed.lists.vertices;
      const Tolerances<2>       &tolerances = listed.tolerances;
      const auto                 size_at    = [&](const OpenFace &face) {
        return std::min(tolerances.thickness(face.from), tolerances.thickness(face.to));
      };
      // The two sides of a slit may cross by as much as their coordinates are rounded.
      const auto margin_at = [&](const OpenFace &face) {
        const Point2 &a = points[face.from], &b = points[face.to];
        return std::max(1e-7 * size_at(face),
                        min(tolerances.rounding(face.from), tolerances.rounding(face.to))
                          .along(scaled_normal(a, b) / a.distance(b)));
      };

      std::vector<BoxTree::Box> face_boxes;
      std::vector<Probe<2>>     probes;
      for (const OpenFace &face : boundary)
        {
          const Point2 &a = points[face.from], &b = points[face.to];
          const Point2  probe =
            a + 0.437 * (b - a) -
            std::min(std::max(1e-4 * size_at(face), margin_at(face)) / a.distance(b),
                     1e-4 + margin_at(face) / size_at(face)) *
              scaled_normal(a, b);
          face_boxes.push_back(BoxTree::around(a, b));
          probes.push_back({probe, face.cell});
        }

      std::vector<unsigned int> found;
      const BoxTree             face_tree(face_boxes);
      for (unsigned int i = 0; i < boundary.size(); ++i)
        {
          const OpenFace &face = boundary[i];
          face_tree.query(face_boxes[i], found);
          for (const unsigned int j : found)
            if (j > i && segments_cross(points[face.from],
                                        points[face.to],
                                        points[boundary[j].from],
                                        points[boundary[j].to],
                                        std::min(margin_at(face), margin_at(boundary[j]))))
              listed.source.refuse_overlap(face.cell, boundary[j].cell, probes[i].point);
        }

      for_each_probe_near<2>(cells, probes, [&](const unsigned int cell, const Probe<2> &probe) {
        if (contains(polygon_of(cells, cell), probe.point))
          listed.source.refuse_overlap(cell, probe.cell, probe.point);
      });
    }
  } // namespace

  void
  GeometricRepair<2>::weld_within_rounding()
  {
    orient_polygons(cells);
    if (cells.options.weld_vertices && cells.options.close_gaps)
      cells.weld(find_parted_vertices(cells.lists, open_faces(cells), cells.tolerances));
  }

  void
  GeometricRepair<2>::match_faces()
  {
    check_polygons(cells.lists, cells.source);
    insert_hanging_vertices(cells);
  }

  CellComplex<2>
  GeometricRepair<2>::build_cells(std::vector<unsigned int> &marks)
  {
    const FaceLists<2>       &lists = cells.lists;
    CellComplex<2>            result;
    std::vector<unsigned int> new_indices(lists.vertices.size(), invalid_index);
    for (const unsigned int v : lists.face_vertices)
      new_indices[v] = 0;
    for (unsigned int v = 0; v < new_indices.size(); ++v)
      if (new_indices[v] == 0)
        {
          new_indices[v] = result.vertices.size();
          result.vertices.push_back(lists.vertices[v]);
          result.vertex_tags.push_back(v);
        }
    CellBuilder<2> builder(result);
    builder.reserve(lists.n_cells(), lists.face_ids.size());
    for (unsigned int cell = 0; cell < lists.n_cells(); ++cell)
      {
        for (unsigned int f = lists.cell_offsets[cell]; f < lists.cell_offsets[cell + 1]; ++f)
          {
            const std::array ends = {new_indices[lists.face(f)[0]], new_indices[lists.face(f)[1]]};
            builder.add_side({ends.data(), 2}, 0);
          }
        builder.close_cell({cells.data.material_ids[cell], cell});
      }
    marks.assign(lists.face_ids.begin(), lists.face_ids.end());
    return result;
  }

  std::vector<std::string>
  GeometricRepair<2>::examine_boundary(WholeMesh<2> &mesh)
  {
    const std::vector<OpenFace> boundary = open_faces(cells);
    check_no_overlap(cells, mesh.cells, boundary);
    if (cells.repairs.hanging_vertices > 0)
      check_polygons(cells.lists, cells.source);
    if (cells.options.curved_edges == CurvedEdges::keep)
      assign_edge_curves(cells, mesh);
    check_curves(cells, mesh.cells, boundary);
    return describe_remaining_gaps(cells.lists, boundary, cells.tolerances, cells.source);
  }
} // namespace dealvem::internal
