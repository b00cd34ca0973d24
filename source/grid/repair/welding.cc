#include "grid/repair/rim_vertices.h"
#include "grid/repair/welding.h"

namespace dealvem::internal
{
  namespace
  {
    std::vector<OpenFace>
    unchecked_open_faces(const CellList &cells)
    {
      return find_open_faces(cells, [](const Edge &, unsigned int) {});
    }

    void
    apply_welds(CellList &cells, DisjointSets &sets)
    {
      for (unsigned int &vertex : cells.corner_vertices)
        vertex = sets.find(vertex);
      drop_repeated_corners(cells);
    }
  } // namespace

  unsigned int
  drop_repeated_corners(CellList &cells)
  {
    std::vector<unsigned int> &corners = cells.corner_vertices;
    unsigned int               end     = 0;
    for (unsigned int cell = 0, k = 0; cell < cells.n_cells(); ++cell)
      {
        const unsigned int start = end;
        for (; k < cells.offsets[cell + 1]; ++k)
          if (end == start || corners[k] != corners[end - 1])
            corners[end++] = corners[k];
        if (end > start + 1 && corners[end - 1] == corners[start])
          --end;
        cells.offsets[cell + 1] = end;
      }
    const unsigned int n_dropped = corners.size() - end;
    corners.resize(end);
    return n_dropped;
  }

  unsigned int
  orient_cells(CellList &cells)
  {
    unsigned int n_reversed = 0;
    Polygon      polygon;
    for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
      {
        cells.get_polygon(cell, polygon);
        if (signed_area(polygon) < 0)
          {
            std::reverse(cells.corner_vertices.begin() + cells.offsets[cell] + 1,
                         cells.corner_vertices.begin() + cells.offsets[cell + 1]);
            ++n_reversed;
          }
      }
    return n_reversed;
  }

  void
  weld_duplicates(CellList         &cells,
                  const Tolerances &tolerances,
                  const double      factor,
                  DisjointSets     &sets)
  {
    const auto radius = [&](const unsigned int v) {
      return factor * tolerances.thickness(v) + 1e-15 * cells.vertices[v].norm();
    };
    const auto join_if_close = [&](const unsigned int v, const unsigned int w) {
      if (cells.vertices[v].distance(cells.vertices[w]) <= std::min(radius(v), radius(w)))
        sets.join(v, w);
    };
    for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
      for (unsigned int k = cells.offsets[cell]; k < cells.offsets[cell + 1]; ++k)
        join_if_close(cells.corner_vertices[k], cells.corner_vertices[cells.next_corner(cell, k)]);

    RimVertices rim(cells, unchecked_open_faces(cells));
    for (const unsigned int v : rim.all())
      if (cells.vertices[sets.find(v)] != cells.vertices[v] || sets.find(v) == v)
        for (const unsigned int w : rim.near(cells.vertices[v], cells.vertices[v], radius(v)))
          join_if_close(v, w);

    apply_welds(cells, sets);
  }

  MeshRepairs::Gaps
  weld_across_gaps(CellList &cells, const Tolerances &tolerances, DisjointSets &sets)
  {
    MeshRepairs::Gaps gaps;
    const auto        join_if_close = [&](const unsigned int v, const unsigned int w) {
      const Vector2 offset = cells.vertices[v] - cells.vertices[w];
      if (sets.find(v) != sets.find(w) &&
          min(tolerances.hairline(v), tolerances.hairline(w)).covers(offset))
        {
          sets.join(v, w);
          tolerances.record_gap(gaps, v, offset.norm());
        }
    };

    // Neighbors along one boundary may be as near, but their faces do not run against each other.
    const std::vector<OpenFace> faces = unchecked_open_faces(cells);
    const FacesByVertex         arriving(faces, &OpenFace::to);
    RimVertices                 rim(cells, faces);
    for (const OpenFace &face : faces)
      for (const unsigned int w : rim.near(cells.vertices[face.from],
                                           cells.vertices[face.from],
                                           tolerances.hairline(face.from).largest()))
        if (w != face.from)
          for (const OpenFace &other : arriving.at(w))
            if (other.cell != face.cell &&
                direction_of(cells, face) * direction_of(cells, other) < -0.9)
              join_if_close(face.from, w);

    Polygon polygon;
    for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
      for (unsigned int k = cells.offsets[cell]; k < cells.offsets[cell + 1]; ++k)
        if (const unsigned int v = cells.corner_vertices[k],
            w                    = cells.corner_vertices[cells.next_corner(cell, k)];
            cells.vertices[v].distance(cells.vertices[w]) <= 0.1 * tolerances.thickness(v) &&
            tolerances.rounding(v).covers(cells.vertices[v] - cells.vertices[w]))
          {
            cells.get_polygon(cell, polygon);
            if (find_self_intersection(polygon))
              join_if_close(v, w);
          }
    apply_welds(cells, sets);
    return gaps;
  }
} // namespace dealvem::internal
