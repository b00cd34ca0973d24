#include "grid/repair/polyhedra/vertex_snapping.h"

namespace dealvem::internal
{
  namespace
  {
    /// The nearest of some things that are offered.
    template <typename Thing>
    struct Nearest
    {
      void
      offer(const double its_distance, const Thing &candidate)
      {
        if (its_distance < distance)
          {
            distance = its_distance;
            thing    = candidate;
          }
      }

      double distance = std::numeric_limits<double>::infinity();
      Thing  thing    = {};
    };
  } // namespace

  bool
  snap_vertices(CellsInRepair<3> &solids, const FaceContacts &contacts)
  {
    const std::vector<Point3> &points = solids.lists.vertices;
    std::set<unsigned int>     shared;
    contacts.for_each_touch([&](const FaceContacts::Face &a, const FaceContacts::Face &b) {
      for (const unsigned int v : a.vertices)
        if (b.has(v))
          shared.insert(v);
    });

    std::set<IndexPair> all_edges;
    for (const FaceContacts::Face &face : contacts.faces)
      for (unsigned int k = 0; k < face.vertices.size(); ++k)
        all_edges.insert(face.edge(k));
    std::set<unsigned int> on_rim;
    for (const auto &[from, to] : all_edges)
      if (all_edges.count({to, from}) == 0)
        on_rim.insert({from, to});

    std::map<unsigned int, Nearest<unsigned int>> twins;
    std::map<unsigned int, Nearest<IndexPair>>    edges;
    contacts.for_each_touch([&](const FaceContacts::Face &a, const FaceContacts::Face &b) {
      const Vector3 across = a.shape.frame.normal - b.shape.frame.normal;
      const auto    shadow = [&](const unsigned int v) {
        return Point3(points[v] -
                      (points[v] - a.shape.frame.origin) * across / across.norm_square() * across);
      };

      const double radius = std::max(
        min(a.reach, b.reach).least(),
        std::min({0.25 * a.slack, 0.25 * b.slack, 0.2 * a.shape.width(), 0.2 * b.shape.width()}));
      for (const unsigned int v : a.vertices)
        for (unsigned int k = 0; k < b.vertices.size() && shared.count(v) == 0; ++k)
          {
            const auto [from, to] = b.edge(k);
            if (const double distance = shadow(v).distance(shadow(from));
                distance <= radius && shared.count(from) == 0)
              twins[v].offer(distance, from);
            // Where the bodies end at a slant, as a cone does, one rim casts its shadow beside the
            // other.
            const double slant = on_rim.count(v) > 0 && all_edges.count({to, from}) == 0 ?
                                   std::abs(b.shape.height_of(points[v])) :
                                   0;
            if (const double t = closest_parameter(shadow(from), shadow(to), shadow(v)),
                distance       = distance_to_segment(shadow(from), shadow(to), shadow(v));
                t > 0 && t < 1 && distance <= radius + slant && !a.has_edge({from, to}))
              edges[v].offer(distance, {from, to});
          }
    });

    std::vector<IndexPair> pairs;
    for (const auto &[v, twin] : twins)
      if (const auto back = twins.find(twin.thing);
          v < twin.thing && back != twins.end() && back->second.thing == v)
        pairs.emplace_back(v, twin.thing);
    EdgeInsertions insertions;
    for (const auto &[v, edge] : edges)
      insertions.add(edge.thing.first, edge.thing.second, v);
    return solids.weld(pairs) || solids.insert(insertions);
  }

  bool
  collapse_specks(CellsInRepair<3> &solids, const FaceContacts &contacts)
  {
    const std::vector<Point3> &points = solids.lists.vertices;
    std::vector<IndexPair>     pairs;
    for (const FaceContacts::Face &face : contacts.faces)
      for (unsigned int k = 0; k < face.vertices.size(); ++k)
        if (const auto [v, w] = face.edge(k); points[v].distance(points[w]) < 0.02 * face.slack)
          pairs.emplace_back(v, w);
    return solids.weld(pairs);
  }

  bool
  weld_curved_twins(CellsInRepair<3> &solids, const std::vector<CurvedContact> &pairs)
  {
    const FaceLists<3>    &lists = solids.lists;
    std::vector<IndexPair> twins;
    PlacedFace             shape;
    for (const CurvedContact &pair : pairs)
      {
        double radius = 0.25 * pair.slack;
        for (const unsigned int f : {pair.faces.first, pair.faces.second})
          {
            lists.get_loop(f, shape.loop);
            shape.reinit();
            radius = std::min(radius, 0.1 * shape.width());
          }
        for (const unsigned int v : lists.face(pair.faces.first))
          for (const unsigned int w : lists.face(pair.faces.second))
            if (v != w && lists.vertices[v].distance(lists.vertices[w]) <= radius)
              twins.emplace_back(v, w);
      }
    return solids.weld(twins);
  }
} // namespace dealvem::internal
