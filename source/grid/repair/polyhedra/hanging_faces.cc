#include "grid/repair/polyhedra/hanging_faces.h"

namespace dealvem::internal
{
  namespace
  {
    using Cover = std::vector<const FaceContacts::Face *>;

    /// For each edge of the @p face, the further vertices that the outline of the @p cover has
    /// there. Nothing if that is no loop through all the face's vertices.
    std::optional<std::vector<IndexLoop>>
    follow_outline(const FaceContacts::Face &face, const Cover &cover)
    {
      std::set<IndexPair> outline;
      for (const FaceContacts::Face *part : cover)
        for (unsigned int k = 0; k < part->vertices.size(); ++k)
          if (const auto [from, to] = part->edge(k);
              outline.erase({from, to}) == 0 && !outline.emplace(to, from).second)
            return std::nullopt;
      std::vector<IndexLoop> chains(face.vertices.size());
      for (unsigned int k = 0; k < chains.size(); ++k)
        for (unsigned int v = face.vertices[k];;)
          {
            const auto step = outline.lower_bound({v, 0});
            if (step == outline.end() || step->first != v)
              return std::nullopt;
            v = step->second;
            outline.erase(step);
            if (v == face.edge(k).second)
              break;
            if (face.has(v))
              return std::nullopt;
            chains[k].push_back(v);
          }
      return outline.empty() ? std::optional(chains) : std::nullopt;
    }

    bool
    lies_on(const FaceContacts::Face     &face,
            const Cover                  &cover,
            const std::vector<IndexLoop> &chains,
            const FaceLists<3>           &lists)
    {
      for (unsigned int k = 0; k < chains.size(); ++k)
        for (const unsigned int v : chains[k])
          if (!face.reach.covers(lists.vertices[face.edge(k).first],
                                 lists.vertices[face.edge(k).second],
                                 lists.vertices[v]))
            return false;
      for (const FaceContacts::Face *part : cover)
        for (const Point3 &point : part->shape.loop)
          if (std::abs(face.shape.height_of(point)) >
              face.reach.along(face.shape.frame.normal) + 4 * face.shape.warp)
            return false;
      return true;
    }

    /// Finds the two or four parts into which deal.II has refined a quadrilateral. Along a manifold
    /// they need not touch it, so the vertices must tell.
    class RefinedQuadrilaterals
    {
    public:
      RefinedQuadrilaterals(const FaceContacts &contacts, const FaceLists<3> &lists)
        : lists(lists)
      {
        for (const FaceContacts::Face &face : contacts.faces)
          if (is_plain(face))
            for (const unsigned int v : face.vertices)
              by_vertex.emplace_back(v, &face);
        std::sort(by_vertex.begin(), by_vertex.end());
      }

      std::vector<Cover>
      candidates(const FaceContacts::Face &face) const
      {
        std::vector<Cover> covers;
        if (!is_plain(face))
          return covers;
        for (const FaceContacts::Face *first : facing(face, face.vertices[0]))
          {
            const unsigned int center   = across(*first, face.vertices[0]);
            Cover             &quarters = covers.emplace_back();
            for (const FaceContacts::Face *part : facing(face, center))
              if (face.has(across(*part, center)))
                quarters.push_back(part);
            for (const FaceContacts::Face *second : facing(face, face.vertices[2]))
              covers.push_back({first, second});
          }
        return covers;
      }

      /// Whether the new vertices are over the middles of edges, on arcs of 90° at most.
      bool
      halves_edges(const FaceContacts::Face     &face,
                   const Cover                  &cover,
                   const std::vector<IndexLoop> &chains) const
      {
        std::size_t n_halved = 0;
        for (unsigned int k = 0; k < chains.size(); ++k)
          for (const unsigned int v : chains[k])
            {
              const Point3 &a = lists.vertices[face.edge(k).first],
                           &b = lists.vertices[face.edge(k).second];
              if (chains[k].size() > 1 ||
                  lists.vertices[v].distance((a + b) / 2) > 0.25 * a.distance(b))
                return false;
              ++n_halved;
            }
        return n_halved == cover.size() && n_halved % 2 == 0;
      }

    private:
      /// An id marks a face as boundary.
      bool
      is_plain(const FaceContacts::Face &face) const
      {
        return face.vertices.size() == 4 && lists.face_ids[face.face] == 0;
      }

      static unsigned int
      across(const FaceContacts::Face &face, const unsigned int vertex)
      {
        return face.vertices[(std::find(face.vertices.begin(), face.vertices.end(), vertex) -
                              face.vertices.begin() + 2) %
                             4];
      }

      /// The first few at a @p vertex that look against the @p face.
      Cover
      facing(const FaceContacts::Face &face, const unsigned int vertex) const
      {
        Cover found;
        for (auto entry =
               std::partition_point(by_vertex.begin(),
                                    by_vertex.end(),
                                    [&](const auto &other) { return other.first < vertex; });
             entry != by_vertex.end() && entry->first == vertex && found.size() < 32;
             ++entry)
          if (entry->second->cell != face.cell &&
              entry->second->shape.frame.normal * face.shape.frame.normal < -0.5)
            found.push_back(entry->second);
        return found;
      }

      const FaceLists<3>                                              &lists;
      std::vector<std::pair<unsigned int, const FaceContacts::Face *>> by_vertex;
    };
  } // namespace

  bool
  adopt_hanging_faces(CellsInRepair<3> &solids, const FaceContacts &contacts)
  {
    FaceParts      parts;
    EdgeInsertions insertions;
    const auto     adopt = [&](const FaceContacts::Face     &face,
                           const Cover                  &cover,
                           const std::vector<IndexLoop> &chains) {
      for (unsigned int k = 0; k < chains.size(); ++k)
        for (const unsigned int v : chains[k])
          insertions.add(face.edge(k).first, face.edge(k).second, v);
      for (const FaceContacts::Face *part : cover)
        parts[face.face].emplace_back(std::make_reverse_iterator(part->vertices.end()),
                                      std::make_reverse_iterator(part->vertices.begin()));
    };
    const RefinedQuadrilaterals refined(contacts, solids.lists);
    for (const FaceContacts::Face &face : contacts.faces)
      {
        Cover touching;
        for (const FaceContacts::Face *other : face.touching)
          if (face.shape.holds(other->shape.inner_point(), 0))
            touching.push_back(other);
        if (const auto chains = follow_outline(face, touching);
            chains && lies_on(face, touching, *chains, solids.lists))
          adopt(face, touching, *chains);
        else if (solids.options.weld_vertices && solids.options.close_gaps)
          for (const Cover &cover : refined.candidates(face))
            if (const auto arcs = follow_outline(face, cover);
                arcs && refined.halves_edges(face, cover, *arcs) && parts.count(face.face) == 0)
              adopt(face, cover, *arcs);
      }
    if (!divide_faces(solids, parts))
      return false;
    solids.insert(insertions);
    return true;
  }
} // namespace dealvem::internal
