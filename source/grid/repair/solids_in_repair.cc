#include "base/disjoint_sets.h"
#include "geometry/placed_face.h"
#include "grid/repair/solids_in_repair.h"

namespace dealvem::internal
{
  namespace
  {
    /// Those that the faces of the @p cell run through an odd number of times.
    std::set<IndexPair>
    find_odd_edges(const FaceLists &lists, const unsigned int cell)
    {
      const auto for_each_edge = [&](const auto &use) {
        for (unsigned int f = lists.cell_offsets[cell]; f < lists.cell_offsets[cell + 1]; ++f)
          {
            const FaceLists::Face loop = lists.face(f);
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
  } // namespace

  SolidsInRepair::SolidsInRepair(FaceLists                 faces,
                                 std::vector<unsigned int> welded,
                                 const MeshRepairOptions  &options,
                                 MeshRepairs              &repairs)
    : lists(std::move(faces))
    , welded(std::move(welded))
    , tolerances(lists.vertices, vertex_thicknesses(lists), options.close_gaps)
    , options(options)
    , repairs(repairs)
  {}

  bool
  SolidsInRepair::weld(const std::vector<IndexPair> &pairs)
  {
    if (pairs.empty())
      return false;
    DisjointSets sets(lists.vertices.size());
    for (const auto &[v, w] : pairs)
      if (sets.find(v) != sets.find(w))
        {
          sets.join(v, w);
          ++repairs.welded_vertices;
          tolerances.record_gap(
            repairs.welded_gaps, v, lists.vertices[v].distance(lists.vertices[w]));
        }
    for (std::vector<unsigned int> *vertices : {&lists.face_vertices, &welded})
      for (unsigned int &v : *vertices)
        v = sets.find(v);
    lists.rewrite([&](const unsigned int f, FaceLists &fresh) {
      fresh.add_face(lists.face(f), lists.face_ids[f]);
    });
    return true;
  }

  bool
  SolidsInRepair::insert(const EdgeInsertions &insertions)
  {
    if (insertions.empty())
      return false;
    for (const auto &[edge, vertices] : insertions.inner_vertices)
      for (const unsigned int v : vertices)
        if (hanging_vertices.insert(v).second)
          tolerances.record_gap(repairs.hanging_gaps,
                                v,
                                distance_to_segment(lists.vertices[edge.first],
                                                    lists.vertices[edge.second],
                                                    lists.vertices[v]));
    repairs.hanging_vertices = hanging_vertices.size();
    insertions.apply_to(lists);
    return true;
  }

  bool
  SolidsInRepair::collapse_short_edges()
  {
    std::vector<double> radii(lists.vertices.size());
    for (unsigned int v = 0; v < radii.size(); ++v)
      radii[v] = std::pow(weld_radius(v), 2);
    std::vector<IndexPair> pairs;
    for (unsigned int f = 0; f < lists.face_ids.size(); ++f)
      {
        const FaceLists::Face loop = lists.face(f);
        for (unsigned int k = 0; k < loop.size(); ++k)
          if (const unsigned int v = loop[k], w = loop[next_of(k, loop.size())];
              lists.vertices[v].distance_square(lists.vertices[w]) <= std::min(radii[v], radii[w]))
            pairs.emplace_back(v, w);
      }
    return weld(pairs);
  }

  bool
  SolidsInRepair::untangle_faces()
  {
    std::vector<IndexPair> pairs;
    Loop                   points;
    for (unsigned int f = 0; f < lists.face_ids.size(); ++f)
      {
        const FaceLists::Face        loop     = lists.face(f);
        std::pair<double, IndexPair> shortest = {std::numeric_limits<double>::max(), {}};
        for (unsigned int k = 0; k < loop.size(); ++k)
          {
            const unsigned int v = loop[k], w = loop[next_of(k, loop.size())];
            shortest =
              std::min(shortest, {lists.vertices[v].distance_square(lists.vertices[w]), {v, w}});
          }
        if (const auto [v, w] = shortest.second;
            shortest.first > std::pow(0.1 * tolerances.thickness(v), 2) ||
            !(4 * tolerances.rounding(v)).covers(lists.vertices[v] - lists.vertices[w]))
          continue;
        lists.get_loop(f, points);
        if (!is_simple(points))
          pairs.push_back(shortest.second);
      }
    return weld(pairs);
  }

  bool
  SolidsInRepair::weld_near_vertices(const std::vector<CellFace> &faces)
  {
    std::vector<bool>              is_listed(lists.vertices.size());
    std::vector<unsigned int>      rim, found;
    std::vector<BoxTreeOf<3>::Box> points;
    for (const CellFace &face : faces)
      for (const unsigned int v : lists.face(face.face))
        if (!is_listed[v])
          {
            is_listed[v] = true;
            rim.push_back(v);
            points.emplace_back(lists.vertices[v], lists.vertices[v]);
          }
    const BoxTreeOf<3>     tree(points);
    std::vector<IndexPair> pairs;
    for (const unsigned int v : rim)
      if (is_listed[v])
        {
          tree.query(BoxTreeOf<3>::around(lists.vertices[v], lists.vertices[v], weld_radius(v)),
                     found);
          for (const unsigned int i : found)
            if (const unsigned int w = rim[i];
                w != v && lists.vertices[v].distance(lists.vertices[w]) <=
                            std::min(weld_radius(v), weld_radius(w)))
              {
                pairs.emplace_back(v, w);
                is_listed[w] = false;
              }
        }
    return weld(pairs);
  }

  bool
  SolidsInRepair::remove_fins()
  {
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
    repairs.collapsed_faces += fins.size();
    lists.rewrite([&](const unsigned int f, FaceLists &fresh) {
      if (fins.count(f) == 0)
        fresh.add_face(lists.face(f), lists.face_ids[f]);
    });
    return true;
  }

  bool
  SolidsInRepair::close_cells()
  {
    EdgeInsertions insertions;
    for (unsigned int cell = 0; cell < lists.n_cells(); ++cell)
      {
        const std::set<IndexPair>        edges = find_odd_edges(lists, cell);
        std::map<unsigned int, Reach<3>> reaches;
        for (const auto &[a, b] : edges)
          reaches.insert({{a, reach(a)}, {b, reach(b)}});
        for (const auto &[a, b] : edges)
          for (const auto &[v, near] : reaches)
            if (const Point3 &from = lists.vertices[a],
                &to                = lists.vertices[b],
                &point             = lists.vertices[v];
                (point - from) * (to - from) > 0 && (point - to) * (to - from) < 0 &&
                near.covers(from, to, point))
              insertions.add(a, b, v);
      }
    return insert(insertions);
  }
} // namespace dealvem::internal
