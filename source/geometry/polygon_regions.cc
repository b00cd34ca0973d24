#include <map>

#include "geometry/polygon_regions.h"

namespace dealvem::internal
{
  namespace
  {
    /// A plane graph, as directed edges that each have a region on their left.
    class RegionGraph
    {
    public:
      explicit RegionGraph(const std::vector<Point2> &points)
        : points(points)
        , leaving(points.size())
      {}

      void
      add(const unsigned int from, const unsigned int to)
      {
        leaving[from].emplace(angle(from, to), edges.size());
        edges.emplace_back(from, to);
      }

      void
      add_cut(const IndexPair &cut)
      {
        add(cut.first, cut.second);
        add(cut.second, cut.first);
      }

      /// Turn as far left as possible at each vertex. Empty if that does not lead round.
      std::vector<IndexLoop>
      trace() const
      {
        std::vector<IndexLoop> loops;
        std::vector<bool>      is_traced(edges.size());
        for (unsigned int first = 0; first < edges.size(); ++first)
          if (!is_traced[first])
            {
              IndexLoop   &loop = loops.emplace_back();
              unsigned int edge = first;
              while (!is_traced[edge])
                {
                  is_traced[edge]       = true;
                  const auto [from, to] = edges[edge];
                  loop.push_back(from);
                  const auto back = leaving[to].lower_bound(angle(to, from));
                  edge = std::prev(back == leaving[to].begin() ? leaving[to].end() : back)->second;
                }
              if (edge != first)
                return {};
            }
        return loops;
      }

      /// The shortest new cut from one of the @p corners of a @p loop, through its region, to one
      /// of the @p targets.
      std::optional<IndexPair>
      find_cut(const IndexLoop &loop, const IndexLoop &corners, const IndexLoop &targets) const
      {
        std::vector<std::pair<double, IndexPair>> candidates;
        for (const unsigned int k : corners)
          {
            const Point2 &here   = points[loop[k]];
            const Vector2 ahead  = points[loop[next_of(k, loop.size())]] - here,
                          behind = points[loop[(k + loop.size() - 1) % loop.size()]] - here;
            for (const unsigned int target : targets)
              {
                const Vector2 way     = points[target] - here;
                const bool    is_left = cross(ahead, way) > 0, is_right = cross(way, behind) > 0;
                if (cross(ahead, behind) > 0 ? is_left && is_right : is_left || is_right)
                  candidates.push_back({way.norm_square(), {loop[k], target}});
              }
          }
        std::sort(candidates.begin(), candidates.end());
        for (const auto &[length, cut] : candidates)
          if (is_clear(cut))
            return cut;
        return std::nullopt;
      }

    private:
      double
      angle(const unsigned int from, const unsigned int to) const
      {
        return std::atan2(points[to][1] - points[from][1], points[to][0] - points[from][0]);
      }

      bool
      is_clear(const IndexPair &cut) const
      {
        const Point2 &a = points[cut.first], &b = points[cut.second];
        const auto is_end = [&](const unsigned int v) { return v == cut.first || v == cut.second; };
        return std::none_of(edges.begin(), edges.end(), [&](const IndexPair &edge) {
          const Point2 &c = points[edge.first];
          if (is_end(edge.first))
            return is_end(edge.second);
          // A cut that grazes a vertex would leave a sliver.
          return distance_to_segment(a, b, c) <= 1e-3 * std::min(a.distance(c), b.distance(c)) ||
                 (!is_end(edge.second) && segments_cross(a, b, c, points[edge.second], 0));
        });
      }

      const std::vector<Point2> &points;
      std::vector<IndexPair>     edges;
      /// The edges of each vertex, by their angles.
      std::vector<std::multimap<double, unsigned int>> leaving;
    };

    /// The two places of a vertex that a @p loop passes twice.
    std::optional<IndexPair>
    find_second_visit(const IndexLoop &loop)
    {
      std::map<unsigned int, unsigned int> places;
      for (unsigned int k = 0; k < loop.size(); ++k)
        if (const auto [entry, is_new] = places.emplace(loop[k], k); !is_new)
          return IndexPair(entry->second, k);
      return std::nullopt;
    }
  } // namespace

  std::vector<IndexLoop>
  regions_between_cuts(const std::vector<Point2>    &points,
                       const unsigned int            n_corners,
                       const std::vector<IndexPair> &cuts)
  {
    RegionGraph graph(points);
    for (unsigned int k = 0; k < n_corners; ++k)
      graph.add(k, next_of(k, n_corners));
    for (const IndexPair &cut : cuts)
      graph.add_cut(cut);
    const auto polygon_of = [&](const IndexLoop &loop) {
      Polygon polygon;
      for (const unsigned int v : loop)
        polygon.push_back(points[v]);
      return polygon;
    };

    // Each new cut is an edge of some triangulation, which has fewer than three for each point.
    for (std::size_t n_new = 0; n_new < 3 * points.size(); ++n_new)
      {
        std::vector<IndexLoop> loops = graph.trace();
        auto       bad     = std::find_if(loops.begin(), loops.end(), [&](const IndexLoop &loop) {
          return !(signed_area(polygon_of(loop)) > 0);
        });
        const bool is_hole = bad != loops.end();
        if (!is_hole)
          bad = std::find_if(loops.begin(), loops.end(), find_second_visit);
        if (bad == loops.end())
          return std::any_of(loops.begin(),
                             loops.end(),
                             [&](const IndexLoop &loop) {
                               return find_self_intersection(polygon_of(loop));
                             }) ?
                   std::vector<IndexLoop>() :
                   loops;

        // A hole is joined to anything else, and of a pinched loop the one part to the other.
        IndexLoop corners, targets;
        const auto [first, last] = is_hole ? IndexPair(0, bad->size()) : *find_second_visit(*bad);
        for (unsigned int k = 0; k < bad->size(); ++k)
          if (is_hole || (k > first && k < last))
            corners.push_back(k);
          else if (k != first && k != last)
            targets.push_back((*bad)[k]);
        for (unsigned int v = 0; v < points.size() && is_hole; ++v)
          if (std::find(bad->begin(), bad->end(), v) == bad->end())
            targets.push_back(v);
        const std::optional<IndexPair> cut = graph.find_cut(*bad, corners, targets);
        if (!cut)
          break;
        graph.add_cut(*cut);
      }
    return {};
  }
} // namespace dealvem::internal
