#include "base/errors.h"
#include "geometry/placed_face.h"
#include "grid/cells/solid_faces.h"
#include "grid/repair/polyhedra/cell_mending.h"
#include "grid/repair/polyhedra/face_contacts.h"

namespace dealvem::internal
{
  namespace
  {
    /// Those that the faces of the @p cell run through an odd number of times.
    std::set<IndexPair>
    find_odd_edges(const FaceLists<3> &lists, const unsigned int cell)
    {
      const auto for_each_edge = [&](const auto &use) {
        for (unsigned int f = lists.cell_offsets[cell]; f < lists.cell_offsets[cell + 1]; ++f)
          {
            const Indices loop = lists.face(f);
            for (unsigned int k = 0; k < loop.size(); ++k)
              use(loop[k], loop[next_of(k, loop.size())]);
          }
      };
      std::uint64_t parity = 0;
      for_each_edge([&](const unsigned int a, const unsigned int b) { parity ^= edge_hash(a, b); });
      std::set<IndexPair> edges;
      if (parity != 0)
        for_each_edge([&](const unsigned int a, const unsigned int b) {
          if (const auto [entry, is_new] = edges.insert(std::minmax(a, b)); !is_new)
            edges.erase(entry);
        });
      return edges;
    }

    void
    check_faces(const CellRecord<3> &cell)
    {
      thread_local Loop loop;

      require(cell.face_ids.size() >= 4, "is flat: it has fewer than four faces with an area.");
      for (unsigned int f = 0; f < cell.face_ids.size(); ++f)
        {
          get_loop(cell, f, loop);
          require(is_simple(loop),
                  "has a face that crosses or touches itself (self-intersection) near ",
                  loop[0],
                  '.');
        }
    }

    unsigned int
    check_and_orient(CellRecord<3> &cell)
    {
      check_faces(cell);
      const unsigned int n_reversed = orient_faces(cell);
      require(volume_of(cell) > 1e-13 * std::pow(extent_of(cell), 3),
              "is flat: it has zero volume.");
      return n_reversed;
    }

  } // namespace

  bool
  untangle_faces(CellsInRepair<3> &solids)
  {
    const FaceLists<3>    &lists = solids.lists;
    std::vector<IndexPair> pairs;
    Loop                   points;
    for (unsigned int f = 0; f < lists.face_ids.size(); ++f)
      {
        const Indices                loop     = lists.face(f);
        std::pair<double, IndexPair> shortest = {std::numeric_limits<double>::max(), {}};
        for (unsigned int k = 0; k < loop.size(); ++k)
          {
            const unsigned int v = loop[k], w = loop[next_of(k, loop.size())];
            shortest =
              std::min(shortest, {lists.vertices[v].distance_square(lists.vertices[w]), {v, w}});
          }
        if (const auto [v, w] = shortest.second;
            shortest.first > std::pow(0.1 * solids.tolerances.thickness(v), 2) ||
            !(4 * solids.tolerances.rounding(v)).covers(lists.vertices[v] - lists.vertices[w]))
          continue;
        lists.get_loop(f, points);
        if (!is_simple(points))
          pairs.push_back(shortest.second);
      }
    return solids.weld(pairs);
  }

  bool
  remove_fins(CellsInRepair<3> &solids)
  {
    const FaceLists<3>                                 &lists = solids.lists;
    std::set<unsigned int>                              fins;
    std::vector<std::pair<std::uint64_t, unsigned int>> hashes;
    for (unsigned int cell = 0; cell < lists.n_cells(); ++cell)
      {
        hashes.clear();
        for (unsigned int f = lists.cell_offsets[cell]; f < lists.cell_offsets[cell + 1]; ++f)
          hashes.emplace_back(lists.face_hash(f), f);
        std::sort(hashes.begin(), hashes.end());
        for (std::size_t i = 1; i < hashes.size(); ++i)
          if (hashes[i].first == hashes[i - 1].first)
            {
              if (!find_odd_edges(lists, cell).empty())
                break;
              fins.insert({hashes[i - 1].second, hashes[i].second});
              ++i;
            }
      }
    if (fins.empty())
      return false;
    solids.repairs.collapsed_faces += fins.size();
    solids.rewrite([&](const unsigned int f, FaceLists<3> &fresh) {
      if (fins.count(f) == 0)
        fresh.add_face(lists.face(f), lists.face_ids[f]);
    });
    return true;
  }

  bool
  close_cells(CellsInRepair<3> &solids)
  {
    const FaceLists<3> &lists = solids.lists;
    EdgeInsertions      insertions;
    for (unsigned int cell = 0; cell < lists.n_cells(); ++cell)
      {
        const std::set<IndexPair>        edges = find_odd_edges(lists, cell);
        std::map<unsigned int, Reach<3>> reaches;
        for (const auto &[a, b] : edges)
          reaches.insert({{a, solids.reach(a)}, {b, solids.reach(b)}});
        for (const auto &[a, b] : edges)
          for (const auto &[v, near] : reaches)
            if (const Point3 &from = lists.vertices[a],
                &to                = lists.vertices[b],
                &point             = lists.vertices[v];
                (point - from) * (to - from) > 0 && (point - to) * (to - from) < 0 &&
                near.covers(from, to, point))
              insertions.add(a, b, v);
      }
    return solids.insert(insertions);
  }

  unsigned int
  fan_twisted_faces(CellsInRepair<3> &solids)
  {
    FaceLists<3>                         &lists = solids.lists;
    std::map<std::uint64_t, unsigned int> centers;
    FaceParts                             parts;
    PlacedFace                            face;
    for (unsigned int f = 0; f < lists.face_ids.size(); ++f)
      {
        const Indices loop = lists.face(f);
        lists.get_loop(f, face.loop);
        if (loop.size() == 3 || is_simple(face.loop))
          continue;
        face.reinit();
        // In a plane, the triangles would lie on each other.
        if (!(face.warp > solids.reach(loop[0]).largest()))
          continue;
        const auto [center, is_new] = centers.emplace(lists.face_hash(f), lists.vertices.size());
        if (is_new)
          {
            lists.vertices.push_back(mean_of(face.loop));
            solids.tolerances.add_vertex(solids.tolerances.thickness(loop[0]));
            solids.repairs.largest_warp =
              std::max(solids.repairs.largest_warp, face.warp / diameter(face.loop));
          }
        for (unsigned int k = 0; k < loop.size(); ++k)
          parts[f].push_back({loop[k], loop[next_of(k, loop.size())], center->second});
      }
    if (!parts.empty())
      replace_faces(solids, parts);
    return centers.size();
  }

  unsigned int
  orient_solids(CellsInRepair<3> &solids, const char *remark)
  {
    FaceLists<3> &lists      = solids.lists;
    unsigned int  n_reversed = 0;
    CellRecord<3> record;
    for (unsigned int cell = 0; cell < lists.n_cells(); ++cell)
      {
        get_record(lists, cell, record);
        try
          {
            n_reversed += check_and_orient(record);
          }
        catch (const ExcVEM &error)
          {
            fail(solids.source.cell_name(cell), ' ', error.what(), remark);
          }
        for (unsigned int k = 0; k < record.corners.size(); ++k)
          lists.face_vertices[lists.face_offsets[lists.cell_offsets[cell]] + k] =
            record.corners[k].tag;
      }
    return n_reversed;
  }

  void
  get_record(const FaceLists<3> &lists, const unsigned int cell, CellRecord<3> &record)
  {
    record.clear();
    record.id = cell;
    for (unsigned int f = lists.cell_offsets[cell]; f < lists.cell_offsets[cell + 1]; ++f)
      {
        for (const unsigned int v : lists.face(f))
          record.corners.push_back({lists.vertices[v], v});
        record.close_face(lists.face_ids[f]);
      }
  }
} // namespace dealvem::internal
