#include "base/disjoint_sets.h"
#include "grid/repair/polyhedra/curved_contacts.h"

namespace dealvem::internal
{
  namespace
  {
    using ContactFace = FaceContacts::Face;

    /// Beyond this angle, one face lies past an edge of its body, as the end of a conical plug.
    bool
    are_opposed(const ContactFace &a, const ContactFace &b)
    {
      return (a.shape.frame.normal + b.shape.frame.normal).norm() < max_smooth_angle;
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

    bool
    overlap(const FaceLists<3> &lists, const ContactFace &a, const ContactFace &b)
    {
      const double margin = max(a.reach, b.reach).largest();
      return find_collision(a.shape, b.shape, margin) || reaches_into(lists, a, b, margin) ||
             reaches_into(lists, b, a, margin);
    }

    /// Whether the corners of the @p face lie in front of those of the @p other, as across a
    /// missing layer. Such a gap is meant, however narrow.
    bool
    lies_in_front(const ContactFace &face, const ContactFace &other)
    {
      bool is_apart = false;
      for (const Point3 &point : face.shape.loop)
        {
          const Vector3 offset =
            point - *std::min_element(other.shape.loop.begin(),
                                      other.shape.loop.end(),
                                      [&](const Point3 &p, const Point3 &q) {
                                        return p.distance_square(point) < q.distance_square(point);
                                      });
          if (offset * other.shape.frame.normal < 0.3 * offset.norm())
            return false;
          is_apart = is_apart || offset.norm() > 0;
        }
      return is_apart;
    }

    /// The faces that rest with all their vertices on the faces that they look at, as
    /// a coarse shaft does in a finer bore.
    std::set<unsigned int>
    find_resting_faces(const FaceLists<3>               &lists,
                       const std::vector<ContactFace>   &faces,
                       const std::vector<CurvedContact> &pairs)
    {
      std::map<unsigned int, std::set<unsigned int>> resting_vertices;
      for (const CurvedContact &pair : pairs)
        for (const auto &[i, j] : {pair.faces, IndexPair(pair.faces.second, pair.faces.first)})
          if (pair.common.distance > -faces[i].shape.warp - faces[j].shape.warp &&
              faces[i].shape.frame.normal * faces[j].shape.frame.normal < -0.9)
            for (const unsigned int v : faces[i].vertices)
              {
                const ContactFace &other = faces[j];
                const Point3      &point = lists.vertices[v];
                bool               rests = std::abs(other.shape.height_of(point)) <=
                               other.reach.along(other.shape.frame.normal) + other.shape.warp &&
                             other.shape.holds(point, 0);
                for (unsigned int k = 0; k < other.vertices.size() && !rests; ++k)
                  rests = other.reach.covers(lists.vertices[other.edge(k).first],
                                             lists.vertices[other.edge(k).second],
                                             point);
                if (rests)
                  resting_vertices[i].insert(v);
              }
      std::set<unsigned int> resting;
      for (const auto &[i, vertices] : resting_vertices)
        if (vertices.size() == faces[i].vertices.size())
          resting.insert(i);
      return resting;
    }

    /// The sets of @p pairs that hang together by vertices.
    std::map<unsigned int, std::vector<CurvedContact>>
    patches_of(const std::vector<CurvedContact> &pairs, const std::vector<ContactFace> &faces)
    {
      std::vector<IndexPair> links;
      for (const CurvedContact &pair : pairs)
        for (const unsigned int i : {pair.faces.first, pair.faces.second})
          for (const unsigned int v : faces[i].vertices)
            links.emplace_back(v, faces[pair.faces.first].vertices[0]);
      const std::map<unsigned int, unsigned int>         lowest = lowest_linked(links);
      std::map<unsigned int, std::vector<CurvedContact>> patches;
      for (const CurvedContact &pair : pairs)
        patches[lowest.at(faces[pair.faces.first].vertices[0])].push_back(pair);
      return patches;
    }

    /// A few faces of a contact are further apart than their bend explains, and would leave holes
    /// in it. So the @p pairs spread to the neighbors whose vertices all belong to the contact.
    void
    close_holes(const std::vector<ContactFace>          &faces,
                const std::function<bool(unsigned int)> &is_wall,
                std::vector<CurvedContact>              &pairs)
    {
      std::set<unsigned int> vertices;
      std::set<IndexPair>    tried;
      for (const CurvedContact &pair : pairs)
        {
          tried.insert(std::minmax(pair.faces.first, pair.faces.second));
          for (const unsigned int i : {pair.faces.first, pair.faces.second})
            vertices.insert(faces[i].vertices.begin(), faces[i].vertices.end());
        }
      std::map<IndexPair, unsigned int> by_edge;
      for (unsigned int i = 0; i < faces.size(); ++i)
        if (std::all_of(faces[i].vertices.begin(),
                        faces[i].vertices.end(),
                        [&](const unsigned int v) { return vertices.count(v) > 0; }))
          for (unsigned int k = 0; k < faces[i].vertices.size(); ++k)
            by_edge.emplace(faces[i].edge(k), i);

      for (std::size_t next = 0; next < pairs.size(); ++next)
        for (const auto &[i, j] :
             {pairs[next].faces, IndexPair(pairs[next].faces.second, pairs[next].faces.first)})
          for (unsigned int k = 0; k < faces[i].vertices.size(); ++k)
            {
              const auto neighbor = by_edge.find({faces[i].edge(k).second, faces[i].edge(k).first});
              if (neighbor == by_edge.end() || (is_wall(neighbor->second) && is_wall(j)))
                continue;
              const ContactFace &a = faces[neighbor->second], &b = faces[j];
              if (a.cell != b.cell && are_opposed(a, b) &&
                  tried.insert(std::minmax(neighbor->second, j)).second)
                if (const auto common = find_common_part(a, b);
                    common && std::abs(common->distance) <= 3 * pairs[next].slack)
                  pairs.push_back({{neighbor->second, j}, pairs[next].slack, *common});
            }
    }
  } // namespace

  // An arc of the curvature k lies k w² / 8 beside a chord of the width w.
  std::vector<double>
  estimate_bulges(const FaceContacts &contacts, const std::vector<Point3> &points)
  {
    const std::vector<ContactFace>                 &faces = contacts.faces;
    std::vector<std::pair<IndexPair, unsigned int>> edges;
    for (unsigned int i = 0; i < faces.size(); ++i)
      for (unsigned int k = 0; k < faces[i].vertices.size(); ++k)
        edges.emplace_back(faces[i].edge(k), i);
    std::sort(edges.begin(), edges.end());

    std::vector<double>       bulges(faces.size());
    std::vector<unsigned int> n_smooth_edges(faces.size()), smooth_neighbors(faces.size());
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
        if (!(angle < max_smooth_angle))
          continue;
        ++n_smooth_edges[i];
        smooth_neighbors[i] = twin->second;
        if (angle > 1e-4)
          bulges[i] = std::max(bulges[i],
                               2 * angle / (width_of(own) + width_of(other)) *
                                 std::pow(width_of(own), 2) / 8);
      }
    // The triangle in a surface's corner may lie in one plane with its only neighbor.
    for (unsigned int i = 0; i < faces.size(); ++i)
      if (n_smooth_edges[i] == 1 && faces[i].vertices.size() == 3)
        bulges[i] = std::max(bulges[i], bulges[smooth_neighbors[i]]);
    // A face may be curved both ways, and more than its neighbors show.
    for (unsigned int i = 0; i < faces.size(); ++i)
      bulges[i] = 3 * bulges[i] + 2 * faces[i].shape.warp;
    return bulges;
  }

  std::vector<CurvedContact>
  find_facing_pairs(const CellsInRepair<3>    &solids,
                    const FaceContacts        &contacts,
                    const std::vector<double> &bulges)
  {
    const std::vector<ContactFace> &faces = contacts.faces;
    std::vector<BoxTreeOf<3>::Box>  boxes;
    std::vector<double>             thicknesses(faces.size());
    for (unsigned int i = 0; i < faces.size(); ++i)
      {
        for (const unsigned int v : faces[i].vertices)
          thicknesses[i] = std::max(thicknesses[i], solids.tolerances.thickness(v));
        boxes.push_back(faces[i].shape.box(bulges[i] + faces[i].reach.largest()));
      }
    const BoxTreeOf<3>         tree(boxes);
    std::vector<CurvedContact> pairs;
    std::vector<unsigned int>  found;
    for (unsigned int i = 0; i < faces.size(); ++i)
      {
        if (bulges[i] == 0)
          continue;
        tree.query(boxes[i], found);
        for (const unsigned int j : found)
          if (const ContactFace &a = faces[i], &b = faces[j];
              (j > i || bulges[j] == 0) && a.cell != b.cell && are_opposed(a, b))
            {
              // Further apart, they may be the two sides of a thin body.
              const double slack =
                std::min(bulges[i] + bulges[j] + min(a.reach, b.reach).along(a.shape.frame.normal),
                         0.4 * (thicknesses[i] + thicknesses[j]));
              if (const auto common = find_common_part(a, b);
                  common && std::abs(common->distance) <= slack && !contacts.are_back_to_back(a, b))
                pairs.push_back({{i, j}, slack, *common});
            }
      }
    return pairs;
  }

  std::vector<CurvedContact>
  find_curved_contacts(CellsInRepair<3> &solids)
  {
    const FaceLists<3> &lists = solids.lists;
    const FaceContacts  contacts(solids, solids.unmatched_faces(), FaceContacts::Search::none);
    const std::vector<ContactFace> &faces  = contacts.faces;
    std::vector<double>             bulges = estimate_bulges(contacts, lists.vertices);
    for (unsigned int i = 0; i < faces.size(); ++i)
      bulges[i] = bulges[i] > 1e-9 * std::sqrt(faces[i].shape.frame.area) ? bulges[i] : 0;
    std::vector<CurvedContact> pairs   = find_facing_pairs(solids, contacts, bulges), joined;
    const auto                 is_wall = [&](const unsigned int i) -> bool {
      return solids.marks_of_walls[lists.face_ids[faces[i].face]];
    };
    // At a slanted step, the shadows of two faces share only a strip, about as wide as the step is
    // high.
    std::vector<bool> is_covered(faces.size());
    for (const CurvedContact &pair : pairs)
      if (const auto [i, j] = pair.faces; find_common_part(
            faces[i].shape,
            faces[j].shape,
            std::max(3 * std::abs(pair.common.distance),
                     0.15 * std::min(faces[i].shape.width(), faces[j].shape.width()))))
        is_covered[i] = is_covered[j] = true;
    pairs.erase(std::remove_if(pairs.begin(),
                               pairs.end(),
                               [&](const CurvedContact &pair) {
                                 const auto [i, j] = pair.faces;
                                 return (is_wall(i) && is_wall(j)) ||
                                        lies_in_front(faces[i], faces[j]) ||
                                        lies_in_front(faces[j], faces[i]) ||
                                        !(is_covered[i] || is_covered[j]);
                               }),
                pairs.end());

    const std::set<unsigned int> resting = find_resting_faces(lists, faces, pairs);
    const auto                   is_flat = [&](const CurvedContact &pair) {
      return lie_on_each_other(faces[pair.faces.first], faces[pair.faces.second]);
    };
    const auto touches = [&](const CurvedContact &pair) {
      const auto [i, j] = pair.faces;
      return resting.count(i) + resting.count(j) > 0 || overlap(lists, faces[i], faces[j]);
    };
    for (const auto &[name, patch] : patches_of(pairs, faces))
      if (!std::all_of(patch.begin(), patch.end(), is_flat) &&
          8 * static_cast<std::size_t>(std::count_if(patch.begin(), patch.end(), touches)) >=
            patch.size())
        joined.insert(joined.end(), patch.begin(), patch.end());

    close_holes(faces, is_wall, joined);
    for (CurvedContact &pair : joined)
      pair.faces = {faces[pair.faces.first].face, faces[pair.faces.second].face};
    return joined;
  }
} // namespace dealvem::internal
