#include <unordered_map>

#include "grid/formats/common/curved_face_rows.h"
#include "grid/repair/common/listed_cells.h"

namespace dealvem::internal
{
  std::vector<double>
  curved_face_rows(const PolygonalMeshData<3> &data)
  {
    std::vector<double> rows;
    const auto          add =
      [&](const std::vector<unsigned int> &corners, const Loop &points, const double id) {
        rows.insert(rows.end(),
                    {static_cast<double>(corners.size()), static_cast<double>(points.size()), id});
        for (const unsigned int v : corners)
          rows.insert(rows.end(), {data.vertices[v][0], data.vertices[v][1], data.vertices[v][2]});
        for (const Point3 &point : points)
          rows.insert(rows.end(), {point[0], point[1], point[2]});
      };
    for (const PolygonalMeshData<3>::CurvedEdge &edge : data.curved_edges)
      add({edge.first, edge.second}, edge.points, -1);
    for (const PolygonalMeshData<3>::CurvedFace &face : data.curved_faces)
      add(face.vertices,
          face.points,
          face.manifold_id != dealii::numbers::flat_manifold_id ? 1. * face.manifold_id : -1);
    return rows;
  }

  void
  add_curved_face_rows(const std::vector<double> &rows,
                       PolygonalMeshData<3>      &data,
                       MeshSource                &source)
  {
    struct Entry
    {
      Point3 first_corner;
      Loop   points;
      double id;
      bool   is_used = false;
    };

    // The two sides of a wall have the same corners, and share an entry.
    std::unordered_map<std::uint64_t, Entry> entries;
    for (std::size_t next = 0; next < rows.size();)
      {
        const auto   left      = static_cast<double>(rows.size() - next);
        const double n_corners = rows[next], n_points = left >= 3 ? rows[next + 1] : -1;
        require(n_corners >= 2 && n_points >= 0 && 3 * (1 + n_corners + n_points) <= left &&
                  n_corners == std::floor(n_corners) && n_points == std::floor(n_points),
                "the array of its curved faces is damaged. Keep the chords (--straight) to read "
                "the rest.");
        Entry entry        = {{rows[next + 3], rows[next + 4], rows[next + 5]}, {}, rows[next + 2]};
        std::uint64_t hash = 0;
        next += 3;
        for (std::size_t k = 0; k < static_cast<std::size_t>(n_corners + n_points); ++k, next += 3)
          if (const Point3 point(rows[next], rows[next + 1], rows[next + 2]);
              k < static_cast<std::size_t>(n_corners))
            hash += vertex_hash(point, 0);
          else
            entry.points.push_back(point);
        entries.emplace(hash, std::move(entry));
      }

    std::set<std::uint64_t> done;
    const auto              entry_of = [&](const Indices &corners) -> const Entry              *{
      std::uint64_t hash = 0;
      for (const unsigned int v : corners)
        hash += v < data.vertices.size() ? vertex_hash(data.vertices[v], 0) : 1;
      const auto found = entries.find(hash);
      if (found == entries.end() || !done.insert(vertex_set_hash(corners)).second)
        return nullptr;
      found->second.is_used = true;
      return &found->second;
    };
    for (unsigned int cell = 0; cell < data.material_ids.size() && !entries.empty(); ++cell)
      for_each_listed_face(data, cell, [&](const Indices &face) {
        if (const Entry *entry = entry_of(face))
          data.curved_faces.push_back({{face.begin(), face.end()},
                                       entry->points,
                                       entry->id >= 0 && entry->id < invalid_index ?
                                         static_cast<unsigned int>(entry->id) :
                                         dealii::numbers::flat_manifold_id});
        for (unsigned int k = 0; k < face.size(); ++k)
          if (const std::vector ends  = {face[k], face[next_of(k, face.size())]};
              const Entry      *entry = entry_of(ends))
            {
                   const unsigned int first = data.vertices[ends[0]] == entry->first_corner ? 0 : 1;
                   data.curved_edges.push_back({ends[first],
                                                ends[1 - first],
                                                entry->points,
                                                Curve::inner_parameters(entry->points.size() + 1)});
            }
      });
    if (!entries.empty() && std::none_of(entries.begin(), entries.end(), [](const auto &entry) {
          return entry.second.is_used;
        }))
      source.repairs.warnings.emplace_back(
        "The file's curved faces are not used, since their corners are no longer among its points. "
        "The error then falls with order 2 at any degree.");
  }
} // namespace dealvem::internal
