#include "grid/cells/warped_faces.h"
#include "grid/repair/polyhedra/cell_mending.h"
#include "grid/repair/polyhedra/dented_cells.h"

namespace dealvem::internal
{
  namespace
  {
    /// To the nearest edge that two loops have in common. Zero if they have none.
    Vector3
    way_to_common_edge(const Loop &loop, const Loop &other, const Point3 &point)
    {
      std::optional<Vector3> shortest;
      for (unsigned int k = 0; k < loop.size(); ++k)
        if (const Point3 &a = loop[k], &b = loop[next_of(k, loop.size())];
            std::count(other.begin(), other.end(), a) > 0 &&
            std::count(other.begin(), other.end(), b) > 0)
          if (const Vector3 way = a - point + closest_parameter(a, b, point) * (b - a);
              !shortest || way.norm() < shortest->norm())
            shortest = way;
      return shortest.value_or(Vector3());
    }
  } // namespace

  DentedCells::DentedCells(CellsInRepair<3> &solids, const std::vector<CurvedContact> &pairs)
    : solids(solids)
  {
    const FaceLists<3> &lists = solids.lists;
    std::vector<bool>   is_of_contact(lists.vertices.size());
    for (const CurvedContact &pair : pairs)
      for (const unsigned int f : {pair.faces.first, pair.faces.second})
        for (const unsigned int v : lists.face(f))
          is_of_contact[v] = true;
    for (unsigned int cell = 0; cell < lists.n_cells(); ++cell)
      if (const Indices corners = lists.corners(cell);
          std::any_of(corners.begin(), corners.end(), [&](const unsigned int v) -> bool {
            return is_of_contact[v];
          }))
        cells.push_back(cell);
    for (const unsigned int cell : cells)
      for (unsigned int f = lists.cell_offsets[cell]; f < lists.cell_offsets[cell + 1]; ++f)
        {
          lists.get_loop(f, old_faces[f].loop);
          old_faces[f].reinit();
        }
  }

  std::map<unsigned int, Vector3>
  DentedCells::ways_back(const unsigned int cell) const
  {
    const FaceLists<3>                            &lists = solids.lists;
    std::map<unsigned int, std::set<unsigned int>> homes;
    for (unsigned int f = lists.cell_offsets[cell]; f < lists.cell_offsets[cell + 1]; ++f)
      for (const unsigned int v : lists.face(f))
        homes[v].insert(lists.face_ids[f]);
    std::map<unsigned int, Vector3> ways;
    for (const auto &[v, faces] : homes)
      {
        const PlacedFace &face   = old_faces.at(*faces.begin());
        const double      height = face.height_of(lists.vertices[v]);
        if (faces.size() == 1)
          ways[v] = (std::clamp(height, -face.warp, face.warp) - height) * face.frame.normal;
        else if (faces.size() == 2)
          ways[v] =
            way_to_common_edge(face.loop, old_faces.at(*faces.rbegin()).loop, lists.vertices[v]);
      }
    return ways;
  }

  // A cell on the other side may need the same vertex to move the other way, so the steps shrink.
  // Each round takes in more vertices.
  void
  DentedCells::flatten_dents()
  {
    constexpr unsigned int n_rounds = 20;
    std::vector<Point3>   &points   = solids.lists.vertices;
    CellRecord<3>          record;
    std::vector<bool>      has_moved(points.size(), true);
    for (unsigned int round = 0; round < n_rounds; ++round)
      {
        const std::vector<bool> is_new = std::exchange(has_moved, std::vector<bool>(points.size()));
        for (const unsigned int cell : cells)
          {
            const Indices corners = solids.lists.corners(cell);
            if (std::none_of(corners.begin(), corners.end(), [&](const unsigned int v) -> bool {
                  return is_new[v];
                }))
              continue;
            get_record(solids.lists, cell, record);
            const std::optional<Point3> crossing =
              find_crossing_of_fans(record, 1e-7 * solids.tolerances.thickness(corners[0]));
            if (!crossing)
              continue;
            const std::map<unsigned int, Vector3> ways     = ways_back(cell);
            const auto                            share_of = [&](const auto &entry) {
              return entry.second.norm() /
                     (entry.second.norm() + points[entry.first].distance(*crossing) +
                      solids.weld_radius(entry.first));
            };
            double largest = 0;
            for (const auto &entry : ways)
              largest = std::max(largest, share_of(entry));
            for (const auto &entry : ways)
              if (share_of(entry) > largest / std::pow(2, round + 1))
                {
                  points[entry.first] += 3. / (round + 6) * entry.second;
                  has_moved[entry.first] = true;
                }
          }
      }
  }
} // namespace dealvem::internal
