#include "grid/repair/polyhedra/hanging_faces.h"

namespace dealvem::internal
{
  namespace
  {

    /// Edges of two faces that touch now meet only at common vertices, so both get the same loops
    /// for their common parts.
    std::vector<IndexLoop>
    cut_along_neighbors(const FaceContacts::Face &face, const FaceLists<3> &lists)
    {
      IndexLoop                            vertices;
      std::vector<Point2>                  points;
      std::map<unsigned int, unsigned int> places;
      const auto                           place_of = [&](const unsigned int v) {
        if (places.emplace(v, vertices.size()).second)
          {
            vertices.push_back(v);
            points.push_back(face.shape.shadow_of(lists.vertices[v]));
          }
        return places[v];
      };
      for (const unsigned int v : face.vertices)
        place_of(v);
      std::set<IndexPair> cuts;
      for (const FaceContacts::Face *other : face.touching)
        if (lie_on_each_other(face, *other))
          for (unsigned int k = 0; k < other->vertices.size(); ++k)
            if (const auto [a, b] = other->edge(k);
                !face.has_edge({a, b}) &&
                face.shape.holds((lists.vertices[a] + lists.vertices[b]) / 2, 0))
              cuts.insert(std::minmax({place_of(a), place_of(b)}));
      if (cuts.empty() || places.size() < face.vertices.size())
        return {};
      std::vector<IndexLoop> loops =
        regions_between_cuts(points, face.vertices.size(), {cuts.begin(), cuts.end()});
      for (IndexLoop &loop : loops)
        for (unsigned int &v : loop)
          v = vertices[v];
      return loops;
    }
  } // namespace

  bool
  add_crossing_vertices(CellsInRepair<3> &solids, const FaceContacts &contacts)
  {
    std::vector<Point3>                      &points = solids.lists.vertices;
    std::set<std::pair<IndexPair, IndexPair>> crossed;
    EdgeInsertions                            insertions;
    contacts.for_each_touch([&](const FaceContacts::Face &a, const FaceContacts::Face &b) {
      if (std::pair(a.shape.frame.area, a.face) < std::pair(b.shape.frame.area, b.face) ||
          !lie_on_each_other(a, b))
        return;
      const auto shadow = [&](const unsigned int v) { return a.shape.shadow_of(points[v]); };
      for (unsigned int k = 0; k < a.vertices.size(); ++k)
        for (unsigned int l = 0; l < b.vertices.size(); ++l)
          {
            const IndexPair one   = std::minmax({a.edge(k).first, a.edge(k).second}),
                            other = std::minmax({b.edge(l).first, b.edge(l).second});
            const Point2 p = shadow(one.first), q = shadow(one.second), r = shadow(other.first),
                         s = shadow(other.second);
            if (!segments_cross(p, q, r, s, 1e-6 * a.reach.least()) ||
                !crossed.insert(std::minmax(one, other)).second)
              continue;
            // Curved sides pass each other there. The thicker cells then give way.
            const auto thickness = [&](const IndexPair &edge) {
              return std::min(solids.tolerances.thickness(edge.first),
                              solids.tolerances.thickness(edge.second));
            };
            const Point3 crossing =
              a.slack > 0 && thickness(other) < thickness(one) ?
                points[other.first] + cross(r - p, q - p) / cross(q - p, s - r) *
                                        (points[other.second] - points[other.first]) :
                points[one.first] + cross(r - p, s - r) / cross(q - p, s - r) *
                                      (points[one.second] - points[one.first]);

            insertions.add(one.first, one.second, points.size());
            insertions.add(other.first, other.second, points.size());
            points.push_back(crossing);
            solids.tolerances.add_vertex(std::min(thickness(one), thickness(other)));
          }
    });
    return solids.insert(insertions);
  }

  bool
  cut_faces_apart(CellsInRepair<3> &solids, const FaceContacts &contacts)
  {
    FaceParts parts;
    for (const FaceContacts::Face &face : contacts.faces)
      if (!face.touching.empty())
        for (IndexLoop &loop : cut_along_neighbors(face, solids.lists))
          parts[face.face].push_back(std::move(loop));
    return divide_faces(solids, parts);
  }
} // namespace dealvem::internal
