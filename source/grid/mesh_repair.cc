#include <numeric>
#include <set>

#include "base/box_tree.h"
#include "base/disjoint_sets.h"
#include "base/errors.h"
#include "grid/mesh_repair.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// Files with six digits put a hanging vertex this far from its edge, relative to the cells.
    constexpr double hanging_tolerance = 1e-4;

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
              if (v >= data.vertices.size())
                fail(source.cell_name(cell),
                     " has the vertex index ",
                     v + first,
                     ", which is out of range: there are ",
                     data.vertices.size(),
                     " vertices, numbered from ",
                     first,
                     '.');
              if (!(std::abs(data.vertices[v][0]) < 1e100 && std::abs(data.vertices[v][1]) < 1e100))
                fail("vertex ",
                     v + first,
                     " of ",
                     source.cell_name(cell),
                     " has a coordinate that is NaN, infinite or beyond 1e100.");
            }
        }
      for (const auto &edge : data.boundary_edges)
        require(std::max(edge.first, edge.second) < data.vertices.size(),
                "a boundary edge has the vertex index ",
                std::uint64_t(std::max(edge.first, edge.second)) + source.first_vertex_number,
                ", which is out of range.");
    }

    /// Drop each corner that repeats the one before it, and count them.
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

    /// The thickness of the thinnest cell at each vertex; infinity at an unused one.
    std::vector<double>
    local_sizes(const CellList &cells)
    {
      std::vector<double> sizes(cells.vertices.size(), std::numeric_limits<double>::infinity());
      Polygon             polygon;
      for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
        {
          cells.get_polygon(cell, polygon);
          const double length    = perimeter(polygon),
                       thickness = length > 0 ? 2 * std::abs(signed_area(polygon)) / length : 0;
          for (unsigned int k = cells.offsets[cell]; k < cells.offsets[cell + 1]; ++k)
            sizes[cells.corner_vertices[k]] = std::min(sizes[cells.corner_vertices[k]], thickness);
        }
      return sizes;
    }

    /// The ends of open faces: only these can be duplicates or hang.
    class RimVertices
    {
    public:
      RimVertices(const CellList &cells, const std::vector<OpenFace> &faces)
        : tree(boxes_of(cells, faces))
      {}

      const std::vector<unsigned int> &
      all() const
      {
        return vertices;
      }

      const std::vector<unsigned int> &
      near(const Point2 &a, const Point2 &b, const double distance)
      {
        tree.query(BoxTree::around(a, b, distance), found);
        for (unsigned int &i : found)
          i = vertices[i];
        return found;
      }

    private:
      std::vector<BoxTree::Box>
      boxes_of(const CellList &cells, const std::vector<OpenFace> &faces)
      {
        std::vector<bool> on_rim(cells.vertices.size());
        for (const OpenFace &face : faces)
          on_rim[face.from] = on_rim[face.to] = true;
        std::vector<BoxTree::Box> boxes;
        for (unsigned int v = 0; v < on_rim.size(); ++v)
          if (on_rim[v])
            {
              vertices.push_back(v);
              boxes.emplace_back(cells.vertices[v], cells.vertices[v]);
            }
        return boxes;
      }

      std::vector<unsigned int> vertices, found;
      BoxTree                   tree;
    };

    void
    weld(CellList                  &cells,
         const std::vector<double> &sizes,
         const double               tolerance,
         DisjointSets              &sets)
    {
      const auto radius = [&](const unsigned int v) {
        return tolerance * sizes[v] + 1e-15 * cells.vertices[v].norm();
      };
      const auto join_if_close = [&](const unsigned int v, const unsigned int w) {
        if (cells.vertices[v].distance(cells.vertices[w]) <= std::min(radius(v), radius(w)))
          sets.join(v, w);
      };
      for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
        for (unsigned int k = cells.offsets[cell]; k < cells.offsets[cell + 1]; ++k)
          join_if_close(cells.corner_vertices[k],
                        cells.corner_vertices[cells.next_corner(cell, k)]);

      RimVertices rim(cells, find_open_faces(cells, [](const Edge &, unsigned int) {}));
      for (const unsigned int v : rim.all())
        if (cells.vertices[sets.find(v)] != cells.vertices[v] || sets.find(v) == v)
          for (const unsigned int w : rim.near(cells.vertices[v], cells.vertices[v], radius(v)))
            join_if_close(v, w);

      for (unsigned int &vertex : cells.corner_vertices)
        vertex = sets.find(vertex);
      drop_repeated_corners(cells);
    }

    /// Add to each open face the vertices that lie on it, and count them.
    unsigned int
    insert_hanging_vertices(CellList                    &cells,
                            const std::vector<OpenFace> &faces,
                            const std::vector<double>   &sizes,
                            const bool                   keep_slits)
    {
      std::set<std::pair<unsigned int, unsigned int>> open;
      if (keep_slits)
        for (const OpenFace &face : faces)
          open.emplace(face.from, face.to);

      RimVertices rim(cells, faces);
      std::vector<std::tuple<unsigned int, double, unsigned int>>
        insertions; // corner, parameter, vertex
      for (const OpenFace &face : faces)
        {
          const Point2 &a = cells.vertices[face.from], &b = cells.vertices[face.to];
          const double  reach     = hanging_tolerance * std::min(sizes[face.from], sizes[face.to]);
          const auto    own_begin = cells.corner_vertices.begin() + cells.offsets[face.cell],
                     own_end      = own_begin + cells.n_corners(face.cell);
          const auto start        = static_cast<std::ptrdiff_t>(insertions.size());
          for (const unsigned int v : rim.near(a, b, std::max(reach, 1e-15 * a.norm())))
            {
              const Point2 &point = cells.vertices[v];
              const double  tolerance =
                std::min(reach, hanging_tolerance * sizes[v]) + 1e-15 * point.norm();
              if (std::min(point.distance(a), point.distance(b)) > tolerance &&
                  distance_to_segment(a, b, point) <= tolerance &&
                  std::find(own_begin, own_end, v) == own_end)
                insertions.emplace_back(face.corner, closest_parameter(a, b, point), v);
            }
          std::sort(insertions.begin() + start, insertions.end());
          // The far side of a slit is not joined to both ends of the face.
          if (keep_slits && insertions.begin() + start != insertions.end() &&
              open.count({std::get<2>(insertions[start]), face.from}) +
                  open.count({face.to, std::get<2>(insertions.back())}) <
                2)
            insertions.resize(start);
        }

      std::vector<unsigned int>       corners;
      std::vector<types::boundary_id> ids;
      auto                            next = insertions.begin();
      for (unsigned int cell = 0, k = 0; cell < cells.n_cells() && !insertions.empty(); ++cell)
        {
          for (; k < cells.offsets[cell + 1]; ++k)
            {
              corners.push_back(cells.corner_vertices[k]);
              for (; next != insertions.end() && std::get<0>(*next) == k; ++next)
                corners.push_back(std::get<2>(*next));
              ids.resize(corners.size(), cells.corner_boundary_ids[k]);
            }
          cells.offsets[cell + 1] = corners.size();
        }
      if (!insertions.empty())
        {
          cells.corner_vertices     = std::move(corners);
          cells.corner_boundary_ids = std::move(ids);
        }
      return insertions.size();
    }

    void
    drop_unused_vertices(CellList &cells)
    {
      std::vector<unsigned int> new_index(cells.vertices.size(), invalid_index);
      for (const unsigned int vertex : cells.corner_vertices)
        new_index[vertex] = 0;
      unsigned int n = 0;
      for (unsigned int v = 0; v < new_index.size(); ++v)
        if (new_index[v] == 0)
          {
            cells.vertices[n] = cells.vertices[v];
            new_index[v]      = n++;
          }
      cells.vertices.resize(n);
      for (unsigned int &vertex : cells.corner_vertices)
        vertex = new_index[vertex];
    }
  } // namespace

  CellList
  repair_and_check(const PolygonalMeshData<2> &data,
                   const MeshSource           &source,
                   const MeshRepairOptions    &options,
                   MeshRepairs                &repairs)
  {
    require(options.weld_tolerance >= 0 && options.weld_tolerance < 1,
            "the weld tolerance must be at least 0 and below 1.");
    check_lists(data, source);
    CellList cells;
    cells.vertices        = data.vertices;
    cells.offsets         = data.cell_offsets;
    cells.corner_vertices = data.cell_vertices;
    cells.material_ids    = data.material_ids;

    repairs.repeated_vertices       = drop_repeated_corners(cells);
    const std::vector<double> sizes = local_sizes(cells);
    repairs.unused_vertices =
      std::count(sizes.begin(), sizes.end(), std::numeric_limits<double>::infinity());
    DisjointSets welds(cells.vertices.size());
    if (options.weld_vertices)
      weld(cells, sizes, options.weld_tolerance, welds);
    repairs.reversed_cells = orient_and_check_cells(cells, source);

    std::vector<OpenFace> boundary = checked_open_faces(cells, source);
    std::map<std::pair<unsigned int, unsigned int>, types::boundary_id> given_ids;
    for (const auto &edge : data.boundary_edges)
      given_ids[std::minmax({welds.find(edge.first), welds.find(edge.second)})] = edge.boundary_id;
    cells.corner_boundary_ids.resize(cells.corner_vertices.size());
    for (const OpenFace &face : boundary)
      if (const auto given = given_ids.find(std::minmax({face.from, face.to}));
          given != given_ids.end())
        cells.corner_boundary_ids[face.corner] = given->second;

    repairs.hanging_vertices =
      insert_hanging_vertices(cells, boundary, sizes, !options.weld_vertices);
    if (repairs.hanging_vertices > 0)
      boundary = checked_open_faces(cells, source);
    check_no_overlap(cells, boundary, sizes, source);
    if (repairs.hanging_vertices > 0)
      orient_and_check_cells(cells, source);

    drop_unused_vertices(cells);
    repairs.welded_vertices =
      data.vertices.size() - cells.vertices.size() - repairs.unused_vertices;
    cells.vertex_tags.resize(cells.vertices.size());
    std::iota(cells.vertex_tags.begin(), cells.vertex_tags.end(), 0);
    cells.ids.resize(cells.n_cells());
    std::iota(cells.ids.begin(), cells.ids.end(), 0);
    cells.origins.resize(cells.n_cells());
    return cells;
  }
} // namespace dealvem::internal
