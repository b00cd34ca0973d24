#include "base/disjoint_sets.h"
#include "grid/repair/polyhedra/curved_contacts.h"

namespace dealvem::internal
{
  namespace
  {
    using ContactFace = FaceContacts::Face;

    struct FacingPair
    {
      unsigned int first, second;
      CommonPart   common;
    };

    std::vector<FacingPair>
    find_facing_pairs(const CellsInRepair<3>         &solids,
                      const std::vector<ContactFace> &faces,
                      const std::vector<double>      &bulges)
    {
      std::vector<BoxTreeOf<3>::Box> boxes;
      boxes.reserve(faces.size());
      for (unsigned int i = 0; i < faces.size(); ++i)
        boxes.push_back(faces[i].shape.box(bulges[i] + faces[i].reach.largest()));
      const BoxTreeOf<3>        tree(boxes);
      std::vector<FacingPair>   pairs;
      std::vector<unsigned int> found;
      const auto                is_curved = [&](const unsigned int i) {
        return bulges[i] > faces[i].reach.along(faces[i].shape.frame.normal);
      };
      const auto is_wall = [&](const unsigned int i) -> bool {
        return solids.marks_of_walls[solids.lists.face_ids[faces[i].face]];
      };
      for (unsigned int i = 0; i < faces.size(); ++i)
        {
          if (!is_curved(i))
            continue;
          tree.query(boxes[i], found);
          for (const unsigned int j : found)
            if (const ContactFace &a = faces[i], &b = faces[j];
                (j > i || !is_curved(j)) && !(is_wall(i) && is_wall(j)) && a.cell != b.cell &&
                a.shape.frame.normal * b.shape.frame.normal < -0.5)
              if (const auto common =
                    find_common_part(a.shape, b.shape, min(a.reach, b.reach).least());
                  common && std::abs(common->distance) <=
                              std::min(bulges[i] + bulges[j], 0.4 * (a.thickness + b.thickness)))
                pairs.push_back({i, j, *common});
        }
      return pairs;
    }

    /// Whether a vertex of the @p face lies behind the @p other face, inside the cell of that.
    bool
    reaches_into(const FaceLists<3> &lists,
                 const ContactFace  &face,
                 const ContactFace  &other,
                 const double        margin)
    {
      return std::any_of(face.shape.loop.begin(), face.shape.loop.end(), [&](const Point3 &point) {
        if (!(other.shape.height_of(point) < -margin - other.shape.warp &&
              other.shape.holds(point, margin)))
          return false;
        Loop   loop;
        double winding = 0;
        for (unsigned int f = lists.cell_offsets[other.cell];
             f < lists.cell_offsets[other.cell + 1];
             ++f)
          {
            lists.get_loop(f, loop);
            if (std::count(loop.begin(), loop.end(), point) > 0)
              return false;
            winding += winding_about(loop, point);
          }
        return winding > 0.75;
      });
    }

    /// Whether two faces overlap, or have three vertices in common that they did not list alike, as
    /// on a fault's pillars.
    bool
    must_be_joined(const CellsInRepair<3> &solids, const ContactFace &a, const ContactFace &b)
    {
      IndexLoop common;
      std::copy_if(a.vertices.begin(),
                   a.vertices.end(),
                   std::back_inserter(common),
                   [&](const unsigned int v) { return b.has(v); });
      const double margin = max(a.reach, b.reach).largest();
      return (common.size() >= 3 && std::any_of(common.begin(),
                                                common.end(),
                                                [&](const unsigned int v) {
                                                  return solids.hanging_vertices.count(v) > 0;
                                                })) ||
             find_collision(a.shape, b.shape, margin) || reaches_into(solids.lists, a, b, margin) ||
             reaches_into(solids.lists, b, a, margin);
    }

    /// The faces that rest with all their vertices on the faces that they look at, as
    /// a coarse shaft does in a finer bore.
    std::set<unsigned int>
    find_resting_faces(const FaceLists<3>             &lists,
                       const std::vector<ContactFace> &faces,
                       const std::vector<FacingPair>  &pairs)
    {
      std::map<unsigned int, std::set<unsigned int>> resting_vertices;
      for (const FacingPair &pair : pairs)
        for (const auto &[i, j] :
             {IndexPair(pair.first, pair.second), IndexPair(pair.second, pair.first)})
          for (const unsigned int v : faces[i].vertices)
            {
              const ContactFace &other = faces[j];
              const Point3      &point = lists.vertices[v];
              bool               rests = std::abs(other.shape.height_of(point)) <=
                             other.reach.along(other.shape.frame.normal) &&
                           other.shape.holds(point, 0);
              for (unsigned int k = 0; k < other.vertices.size() && !rests; ++k)
                rests = other.reach.covers(
                  lists.vertices[other.edge(k).first], lists.vertices[other.edge(k).second], point);
              if (rests)
                resting_vertices[i].insert(v);
            }
      std::set<unsigned int> resting;
      for (const auto &[i, vertices] : resting_vertices)
        if (vertices.size() == faces[i].vertices.size())
          resting.insert(i);
      return resting;
    }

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

  std::vector<double>
  estimate_bulges(const FaceContacts &contacts, const std::vector<Point3> &points)
  {
    const std::vector<ContactFace>                 &faces = contacts.faces;
    std::vector<std::pair<IndexPair, unsigned int>> edges;
    for (unsigned int i = 0; i < faces.size(); ++i)
      for (unsigned int k = 0; k < faces[i].vertices.size(); ++k)
        edges.emplace_back(faces[i].edge(k), i);
    std::sort(edges.begin(), edges.end());

    std::vector<double> bulges(faces.size());
    for (const auto &[edge, i] : edges)
      {
        const auto twin = std::lower_bound(
          edges.begin(), edges.end(), std::pair(IndexPair(edge.second, edge.first), 0U));
        if (twin == edges.end() || twin->first != IndexPair(edge.second, edge.first))
          continue;
        const PlacedFace &own = faces[i].shape, &other = faces[twin->second].shape;
        const double      angle = (own.frame.normal - other.frame.normal).norm(),
                     length     = points[edge.first].distance(points[edge.second]);
        const auto width_of =
          [&, &start = points[edge.first], &end = points[edge.second]](const PlacedFace &face) {
            double width = 0;
            for (const Point3 &point : face.loop)
              width = std::max(width, cross_product_3d(point - start, end - start).norm() / length);
            return width;
          };
        if (angle > 1e-4 && angle < max_smooth_angle)
          bulges[i] = std::max(bulges[i],
                               2 * angle / (width_of(own) + width_of(other)) *
                                 std::pow(width_of(own), 2) / 8);
      }
    // A face may be curved both ways, and more than its neighbors show.
    for (unsigned int i = 0; i < faces.size(); ++i)
      bulges[i] = 3 * bulges[i] + 2 * faces[i].shape.warp;
    return bulges;
  }

  std::unordered_map<unsigned int, double>
  find_curved_contacts(CellsInRepair<3> &solids)
  {
    const FaceContacts contacts(solids, solids.unmatched_faces(), FaceContacts::Search::none);
    const std::vector<ContactFace> &faces  = contacts.faces;
    const std::vector<double>       bulges = estimate_bulges(contacts, solids.lists.vertices);
    const std::vector<FacingPair>   pairs  = find_facing_pairs(solids, faces, bulges);

    // A patch goes on across the vertices of its faces.
    DisjointSets patches(pairs.empty() ? 0 : solids.lists.vertices.size());
    for (const FacingPair &pair : pairs)
      for (const unsigned int i : {pair.first, pair.second})
        for (const unsigned int v : faces[i].vertices)
          patches.join(v, faces[pair.first].vertices[0]);
    const auto patch_of = [&](const unsigned int i) { return patches.find(faces[i].vertices[0]); };
    const std::set<unsigned int> resting = find_resting_faces(solids.lists, faces, pairs);
    // By the patch: its pairs, and those that overlap or touch.
    std::map<unsigned int, std::pair<std::size_t, std::size_t>> counts;
    for (const FacingPair &pair : pairs)
      {
        auto &[n_pairs, n_touching] = counts[patch_of(pair.first)];
        ++n_pairs;
        n_touching += resting.count(pair.first) + resting.count(pair.second) > 0 ||
                          must_be_joined(solids, faces[pair.first], faces[pair.second]) ?
                        1 :
                        0;
      }

    std::unordered_map<unsigned int, double> slacks;
    for (const FacingPair &pair : pairs)
      if (const auto [n_pairs, n_touching] = counts[patch_of(pair.first)];
          8 * n_touching >= n_pairs)
        {
          for (const unsigned int i : {pair.first, pair.second})
            for (const unsigned int v : faces[i].vertices)
              slacks[v] = std::max(slacks[v], bulges[pair.first] + bulges[pair.second]);
          MeshRepairs::Gaps &gaps = solids.repairs.contact_gaps;
          if (const double width = std::abs(pair.common.distance);
              ++gaps.count == 1 || width > gaps.widest)
            gaps = {gaps.count, width, pair.common.place};
        }
    return slacks;
  }

  bool
  snap_vertices(CellsInRepair<3> &solids, const FaceContacts &contacts)
  {
    const std::vector<Point3> &points = solids.lists.vertices;
    std::set<unsigned int>     shared;
    contacts.for_each_touch([&](const ContactFace &a, const ContactFace &b) {
      for (const unsigned int v : a.vertices)
        if (b.has(v))
          shared.insert(v);
    });

    std::map<unsigned int, Nearest<unsigned int>> twins;
    std::map<unsigned int, Nearest<IndexPair>>    edges;
    contacts.for_each_touch([&](const ContactFace &a, const ContactFace &b) {
      const Vector3 across = a.shape.frame.normal - b.shape.frame.normal;
      const auto    shadow = [&](const unsigned int v) {
        return Point3(points[v] -
                      (points[v] - a.shape.frame.origin) * across / across.norm_square() * across);
      };
      const auto width = [](const PlacedFace &face) {
        return 2 * face.frame.area / perimeter(face.polygon);
      };
      const double radius = std::max(
        min(a.reach, b.reach).least(),
        std::min({0.25 * a.slack, 0.25 * b.slack, 0.2 * width(a.shape), 0.2 * width(b.shape)}));
      for (const unsigned int v : a.vertices)
        for (unsigned int k = 0; k < b.vertices.size() && shared.count(v) == 0; ++k)
          {
            const auto [from, to] = b.edge(k);
            if (const double distance = shadow(v).distance(shadow(from));
                distance <= radius && shared.count(from) == 0)
              twins[v].offer(distance, from);
            if (const double t = closest_parameter(shadow(from), shadow(to), shadow(v)),
                distance       = distance_to_segment(shadow(from), shadow(to), shadow(v));
                t > 0 && t < 1 && distance <= radius && !a.has_edge({from, to}))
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
} // namespace dealvem::internal
