#include "base/errors.h"
#include "geometry/box_tree.h"
#include "grid/repair/mesh_checks.h"

namespace dealvem::internal
{
  std::string
  name_of_cell(const unsigned int cell, const unsigned int line)
  {
    return concat("cell ", cell, line > 0 ? concat(" (line ", line, ')') : "");
  }

  std::string
  MeshSource::cell_name(const unsigned int cell) const
  {
    return name_of_cell(cell, cell < cell_lines.size() ? cell_lines[cell] : 0);
  }

  void
  MeshSource::check_index(const unsigned int  cell,
                          const std::uint64_t vertex,
                          const std::size_t   n_vertices) const
  {
    if (vertex >= n_vertices)
      fail(cell_name(cell),
           " has the vertex index ",
           vertex + first_vertex_number,
           ", which is out of range: there are ",
           n_vertices,
           " vertices, numbered from ",
           first_vertex_number,
           '.');
  }

  void
  check_options(const MeshRepairOptions &options)
  {
    require(options.weld_tolerance >= 0 && options.weld_tolerance < 1,
            "the weld tolerance must be at least 0 and below 1.");
  }

  void
  check_lists(const PolygonalMeshData<2> &data, const MeshSource &source)
  {
    const auto &offsets = data.cell_offsets;
    require(offsets.size() > 1, "the mesh has no polygonal cells.");
    require(offsets[0] == 0 && offsets.back() == data.cell_vertices.size() &&
              std::is_sorted(offsets.begin(), offsets.end()) &&
              data.material_ids.size() + 1 == offsets.size(),
            "cell_offsets, cell_vertices and material_ids do not fit together. Fill them with "
            "add_cell().");
    for (unsigned int cell = 0; cell + 1 < offsets.size(); ++cell)
      {
        if (const unsigned int n = offsets[cell + 1] - offsets[cell];
            n < 3 || n > max_vertices_per_cell)
          fail(source.cell_name(cell),
               " has ",
               n,
               " vertices, but a cell has from 3 to the limit of ",
               max_vertices_per_cell,
               '.');
        for (unsigned int k = offsets[cell]; k < offsets[cell + 1]; ++k)
          {
            const std::uint64_t v = data.cell_vertices[k], first = source.first_vertex_number;
            source.check_index(cell, v, data.vertices.size());
            if (!(std::abs(data.vertices[v][0]) < 1e100 && std::abs(data.vertices[v][1]) < 1e100))
              fail("vertex ",
                   v + first,
                   " of ",
                   source.cell_name(cell),
                   " has a coordinate that is NaN, infinite or beyond 1e100.");
          }
      }
    for (const auto *edges : {&data.boundary_edges, &data.interface_edges})
      for (const auto &edge : *edges)
        require(std::max(edge.first, edge.second) < data.vertices.size(),
                "a boundary edge has the vertex index ",
                std::uint64_t(std::max(edge.first, edge.second)) + source.first_vertex_number,
                ", which is out of range.");
  }

  void
  check_cells(const CellList &cells, const MeshSource &source)
  {
    Polygon polygon;
    for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
      {
        cells.get_polygon(cell, polygon);
        const double length        = perimeter(polygon);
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

  std::vector<OpenFace>
  checked_open_faces(const CellList &cells, const MeshSource &source)
  {
    return find_open_faces(cells, [&](const Edge &edge, const unsigned int cell) {
      const std::string place = concat("the edge from ",
                                       cells.vertices[edge.vertices[0]],
                                       " to ",
                                       cells.vertices[edge.vertices[1]]);
      if (edge.cells[1] != invalid_index)
        fail(place,
             " belongs to three cells, which must overlap: ",
             source.cell_name(edge.cells[0]),
             ", ",
             source.cell_name(edge.cells[1]),
             " and ",
             source.cell_name(cell),
             '.');
      fail(source.cell_name(edge.cells[0]),
           " and ",
           source.cell_name(cell),
           " overlap: they lie on the same side of ",
           place,
           '.');
    });
  }

  // With simple, oriented cells whose inner edges cancel, the number of cells over a point is the
  // winding number of the boundary. So it is enough that boundary faces do not cross, and that the
  // point just inside each of them is covered once.
  void
  check_no_overlap(const CellList              &cells,
                   const std::vector<OpenFace> &boundary,
                   const Tolerances            &tolerances,
                   const MeshSource            &source)
  {
    const auto size_at = [&](const OpenFace &face) {
      return std::min(tolerances.thickness(face.from), tolerances.thickness(face.to));
    };
    // The two sides of a slit may cross by as much as their coordinates are rounded.
    const auto margin_at = [&](const OpenFace &face) {
      const Point2 &a = cells.vertices[face.from], &b = cells.vertices[face.to];
      return std::max(1e-7 * size_at(face),
                      min(tolerances.rounding(face.from), tolerances.rounding(face.to))
                        .along(scaled_normal(a, b) / a.distance(b)));
    };

    std::vector<BoxTree::Box> face_boxes, probes;
    for (const OpenFace &face : boundary)
      {
        const Point2 &a = cells.vertices[face.from], &b = cells.vertices[face.to];
        const Point2  probe =
          a + 0.437 * (b - a) -
          std::min(std::max(1e-4 * size_at(face), margin_at(face)) / a.distance(b),
                   1e-4 + margin_at(face) / size_at(face)) *
            scaled_normal(a, b);
        face_boxes.push_back(BoxTree::around(a, b));
        probes.emplace_back(probe, probe);
      }

    std::vector<unsigned int> found;
    const BoxTree             face_tree(face_boxes), probe_tree(probes);
    for (unsigned int i = 0; i < boundary.size(); ++i)
      {
        const OpenFace &face = boundary[i];
        face_tree.query(face_boxes[i], found);
        for (const unsigned int j : found)
          if (j > i && segments_cross(cells.vertices[face.from],
                                      cells.vertices[face.to],
                                      cells.vertices[boundary[j].from],
                                      cells.vertices[boundary[j].to],
                                      std::min(margin_at(face), margin_at(boundary[j]))))
            source.refuse_overlap(face.cell, boundary[j].cell, probes[i].first);
      }

    Polygon polygon;
    for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
      {
        cells.get_polygon(cell, polygon);
        probe_tree.query(bounding_corners(polygon), found);
        for (const unsigned int j : found)
          if (boundary[j].cell != cell && contains(polygon, probes[j].first))
            source.refuse_overlap(cell, boundary[j].cell, probes[j].first);
      }
  }
} // namespace dealvem::internal
