#include "grid/repair/polyhedra/hanging_faces.h"

namespace dealvem::internal
{
  namespace
  {
    /// Of the @p face, the vertex within reach that is nearest to @p vertex and that @p skipped
    /// does not have.
    std::optional<unsigned int>
    nearest_vertex(const CellsInRepair<3>   &solids,
                   const unsigned int        vertex,
                   const FaceContacts::Face &face,
                   const Reach<3>           &reach,
                   const FaceContacts::Face *skipped)
    {
      std::optional<unsigned int> nearest;
      double                      least = reach.largest();
      for (const unsigned int v : face.vertices)
        if (const Vector3 offset = solids.lists.vertices[v] - solids.lists.vertices[vertex];
            offset.norm() <= least && reach.covers(offset) &&
            (skipped == nullptr || !skipped->has(v)))
          {
            least   = offset.norm();
            nearest = v;
          }
      return nearest;
    }
  } // namespace

  bool
  weld_twin_vertices(CellsInRepair<3> &solids, const FaceContacts &contacts)
  {
    std::vector<IndexPair> pairs;
    contacts.for_each_touch([&](const FaceContacts::Face &a, const FaceContacts::Face &b) {
      const Reach<3> reach = min(a.reach, b.reach);
      for (const unsigned int v : a.vertices)
        if (const auto twin =
              a.face < b.face && !b.has(v) ? nearest_vertex(solids, v, b, reach, &a) : std::nullopt;
            twin && nearest_vertex(solids, *twin, a, reach, &b) == v)
          pairs.emplace_back(v, *twin);
    });
    return solids.weld(pairs);
  }

  bool
  share_vertices(CellsInRepair<3> &solids, const FaceContacts &contacts)
  {
    const std::vector<Point3> &points = solids.lists.vertices;
    std::vector<IndexPair>     pairs;
    EdgeInsertions             insertions;
    contacts.for_each_touch([&](const FaceContacts::Face &a, const FaceContacts::Face &b) {
      const Reach<3> reach = min(a.reach, b.reach);
      for (const unsigned int v : a.vertices)
        {
          if (b.has(v))
            continue;
          std::optional<IndexPair> edge;
          double                   least = reach.largest();
          for (unsigned int k = 0; k < b.vertices.size(); ++k)
            if (const double distance =
                  distance_to_segment(points[b.edge(k).first], points[b.edge(k).second], points[v]);
                distance <= least && !a.has_edge(b.edge(k)) &&
                reach.covers(points[b.edge(k).first], points[b.edge(k).second], points[v]))
              {
                least = distance;
                edge  = b.edge(k);
              }
          if (!edge)
            continue;
          // A true edge may be shorter than the reach. Then the vertex is much nearer to the line
          // than to its end.
          if (const auto end = nearest_vertex(
                solids, v, b, min(reach, Reach<3>(10 * least + solids.weld_radius(v))), nullptr))
            pairs.emplace_back(v, *end);
          else
            insertions.add(edge->first, edge->second, v);
        }
    });
    return solids.insert(insertions) || solids.weld(pairs);
  }
} // namespace dealvem::internal
