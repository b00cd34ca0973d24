#include "base/disjoint_sets.h"
#include "grid/repair/polyhedra/cell_mending.h"
#include "grid/repair/polyhedra/face_contacts.h"
#include "grid/repair/polyhedra/pillar_faults.h"

namespace dealvem::internal
{
  namespace
  {
    /// A face between two pillars: for each its lower and its upper vertex, which may be one.
    using Span = std::array<IndexPair, 2>;

    /// Two faces between the same pillars, seen from the same side.
    struct SpanPair
    {
      IndexPair           faces;
      std::array<Span, 2> spans;
    };

    /// Each way to see a quadrilateral or a triangle as a Span whose vertices run up the first
    /// pillar and down the second.
    std::vector<Span>
    spans_of(const Indices &loop)
    {
      std::vector<Span> spans;
      const std::size_t n = loop.size();
      for (std::size_t k = 0; k < n && n <= 4; ++k)
        {
          const auto at = [&](const std::size_t step) { return loop[(k + step) % n]; };
          spans.push_back({{{at(0), at(1)}, {at(n - 1), at(2)}}});
          if (n == 3)
            spans.push_back({{{at(0), at(0)}, {at(2), at(1)}}});
        }
      return spans;
    }

    class PillarFinder
    {
    public:
      explicit PillarFinder(const std::vector<Point3> &points)
        : points(points)
      {}

      /// The other face runs the other way round, so its pillars are swapped.
      std::optional<SpanPair>
      match(const FaceContacts::Face &a, const FaceContacts::Face &b) const
      {
        const Reach<3> reach = max(a.reach, b.reach);
        for (const Span &first : spans_of(a.vertices))
          for (const Span &mirrored : spans_of(b.vertices))
            {
              const Span                   second = {{mirrored[1], mirrored[0]}};
              const std::optional<Vector3> left   = common_direction(first[0], second[0], reach),
                                           right  = left ?
                                                      common_direction(first[1], second[1], reach) :
                                                      std::nullopt;
              if (left && right && *left * *right >= 0.7 * left->norm() * right->norm() &&
                  overlap(first, second, *left + *right))
                return SpanPair{{a.face, b.face}, {{first, second}}};
            }
        return std::nullopt;
      }

    private:
      /// The unit vector up the line that has both edges, or zero if both are one point. Nothing if
      /// there is no such line, or they run against each other.
      std::optional<Vector3>
      common_direction(const IndexPair &a, const IndexPair &b, const Reach<3> &reach) const
      {
        const Vector3 own   = points[a.second] - points[a.first],
                      other = points[b.second] - points[b.first], up = own + other;
        if (own * other < 0 || (up.norm() == 0 && a != b))
          return std::nullopt;
        if (up.norm() == 0)
          return up;
        const std::array ends  = {a.first, a.second, b.first, b.second};
        const auto [low, high] = std::minmax_element(
          ends.begin(), ends.end(), [&](const unsigned int v, const unsigned int w) {
            return (points[w] - points[v]) * up > 0;
          });
        for (const unsigned int v : ends)
          if (!reach.covers(points[*low], points[*high], points[v]))
            return std::nullopt;
        const Vector3 line = points[*high] - points[*low];
        return line / line.norm();
      }

      /// Neither lies wholly above the other.
      bool
      overlap(const Span &a, const Span &b, const Vector3 &up) const
      {
        const auto reaches_above = [&](const Span &one, const Span &other) {
          return (points[one[0].second] - points[other[0].first]) * up > 0 ||
                 (points[one[1].second] - points[other[1].first]) * up > 0;
        };
        return reaches_above(a, b) && reaches_above(b, a);
      }

      const std::vector<Point3> &points;
    };

    /// Nothing if all that there are lie flat on each other.
    std::vector<SpanPair>
    find_span_pairs(CellsInRepair<3> &solids)
    {
      std::vector<CellFace> small = solids.unmatched_faces();
      small.erase(std::remove_if(
                    small.begin(),
                    small.end(),
                    [&](const CellFace &face) { return solids.lists.face(face.face).size() > 4; }),
                  small.end());
      const FaceContacts                     contacts(solids, small, FaceContacts::Search::none);
      const std::vector<FaceContacts::Face> &faces = contacts.faces;
      if (std::all_of(faces.begin(), faces.end(), [](const FaceContacts::Face &face) {
            return face.shape.warp <= face.reach.along(face.shape.frame.normal) / 8;
          }))
        return {};
      std::vector<BoxTreeOf<3>::Box> boxes;
      boxes.reserve(faces.size());
      for (const FaceContacts::Face &face : faces)
        boxes.push_back(face.shape.box(face.reach.largest() + 2 * face.shape.warp));
      const BoxTreeOf<3>        tree(boxes);
      const PillarFinder        finder(solids.lists.vertices);
      std::vector<SpanPair>     pairs;
      std::vector<unsigned int> found;
      bool                      is_twisted = false;
      for (unsigned int i = 0; i < faces.size(); ++i)
        {
          tree.query(boxes[i], found);
          for (const unsigned int j : found)
            if (const FaceContacts::Face &a = faces[i], &b = faces[j];
                j > i && a.cell != b.cell && a.shape.frame.normal * b.shape.frame.normal < -0.2)
              if (const std::optional<SpanPair> pair = finder.match(a, b))
                {
                  pairs.push_back(*pair);
                  is_twisted = is_twisted || !lie_on_each_other(a, b);
                }
        }
      return is_twisted ? pairs : std::vector<SpanPair>();
    }

    /// The vertices of the faces along each pillar, in their order.
    class Pillars
    {
    public:
      Pillars(const std::vector<SpanPair> &pairs, const std::vector<Point3> &points)
        : points(points)
      {
        // A vertex may lie on two lines, so it is the edges that are joined.
        std::vector<std::pair<std::uint64_t, std::uint64_t>> links;
        for (const SpanPair &pair : pairs)
          for (const unsigned int k : {0, 1})
            {
              IndexPair edge = pair.spans[0][k], other = pair.spans[1][k];
              if (edge.first == edge.second)
                std::swap(edge, other);
              if (edge.first == edge.second)
                continue;
              if (other.first == other.second)
                tips[key_of(edge)].push_back(other.first);
              links.emplace_back(key_of(edge), key_of(other.first == other.second ? edge : other));
            }
        std::map<std::uint64_t, std::vector<IndexPair>> lines;
        for (const auto &[key, lowest] : lowest_linked(links))
          lines[lowest].emplace_back(key >> 32, key & invalid_index);
        for (const auto &entry : lines)
          add_line(entry.second);
      }

      EdgeInsertions insertions;
      /// Neighbors along a pillar.
      std::vector<IndexPair> successions;

    private:
      static std::uint64_t
      key_of(const IndexPair &edge)
      {
        return std::uint64_t(std::min(edge.first, edge.second)) << 32 |
               std::max(edge.first, edge.second);
      }

      void
      add_line(const std::vector<IndexPair> &edges)
      {
        Vector3 up;
        for (const auto &[a, b] : edges)
          up += ((points[b] - points[a]) * up < 0 ? -1. : 1.) * (points[b] - points[a]);
        const auto place_of = [&](const unsigned int v) {
          return std::pair((points[v] - points[edges[0].first]) * up, v);
        };
        std::set<std::pair<double, unsigned int>> order;
        for (const IndexPair &edge : edges)
          {
            order.insert({place_of(edge.first), place_of(edge.second)});
            for (const unsigned int v : tips[key_of(edge)])
              order.insert(place_of(v));
          }
        for (auto next = std::next(order.begin()); next != order.end(); ++next)
          successions.emplace_back(std::prev(next)->second, next->second);
        for (const auto &[a, b] : edges)
          for (auto inner = order.upper_bound(std::min(place_of(a), place_of(b)));
               *inner < std::max(place_of(a), place_of(b));
               ++inner)
            insertions.add(a, b, inner->second);
      }

      const std::vector<Point3> &points;
      /// The tips of triangles that lie on the line of an edge.
      std::map<std::uint64_t, std::vector<unsigned int>> tips;
    };

    /// Add a vertex where an edge from pillar to pillar crosses one of the other side.
    void
    add_crossings(CellsInRepair<3>            &solids,
                  const std::vector<SpanPair> &pairs,
                  EdgeInsertions              &insertions)
    {
      std::vector<Point3>                      &points = solids.lists.vertices;
      std::set<std::pair<IndexPair, IndexPair>> crossed;
      const auto                                thickness = [&](const IndexPair &edge) {
        return solids.tolerances.thickness(edge.first) + solids.tolerances.thickness(edge.second);
      };
      for (const SpanPair &pair : pairs)
        {
          // Heights are depths where the pillars are steep, so that an edge gives way sideways,
          // within its layer.
          Vector3 up;
          for (const Span &span : pair.spans)
            for (const auto &[low, high] : span)
              if (low != high)
                up += (points[high] - points[low]) / points[high].distance(points[low]);
          if (std::abs(up[2]) > 0.7 * up.norm())
            up = Point3(0, 0, 1);
          const auto edges_of = [](const Span &span) {
            return std::array{IndexPair(span[0].first, span[1].first),
                              IndexPair(span[0].second, span[1].second)};
          };
          for (const IndexPair &one : edges_of(pair.spans[0]))
            for (const IndexPair &other : edges_of(pair.spans[1]))
              {
                const double left      = (points[other.first] - points[one.first]) * up,
                             right     = (points[other.second] - points[one.second]) * up;
                const IndexPair first  = std::minmax(one.first, one.second),
                                second = std::minmax(other.first, other.second);
                if (!(left * right < 0) || !crossed.insert(std::minmax(first, second)).second)
                  continue;
                const IndexPair &kept = thickness(one) <= thickness(other) ? one : other;
                const double     t    = left / (left - right);
                const Point3     place =
                  points[kept.first] + t * (points[kept.second] - points[kept.first]);
                const IndexPair &bent = &kept == &one ? other : one;
                solids.tolerances.record_gap(
                  solids.repairs.contact_gaps,
                  kept.first,
                  place.distance(points[bent.first] +
                                 t * (points[bent.second] - points[bent.first])));
                insertions.add(one.first, one.second, points.size());
                insertions.add(other.first, other.second, points.size());
                points.push_back(place);
                solids.tolerances.add_vertex(thickness(kept) / 2);
              }
        }
    }

    /// Between its pillars a face is convex, so each edge of the @p others that joins two of its
    /// vertices is a cut.
    std::vector<IndexLoop>
    cut_along_chords(const Indices &face, const std::vector<Indices> &others)
    {
      std::vector<IndexLoop> parts = {{face.begin(), face.end()}};
      for (const Indices &other : others)
        for (unsigned int k = 0; k < other.size(); ++k)
          for (IndexLoop &part : parts)
            {
              auto first = std::find(part.begin(), part.end(), other[k]),
                   last  = std::find(part.begin(), part.end(), other[next_of(k, other.size())]);
              if (last < first)
                std::swap(first, last);
              if (last == part.end() || last - first < 2 ||
                  last - first + 1 == part.end() - part.begin())
                continue;
              IndexLoop piece(first, last + 1);
              part.erase(first + 1, last);
              parts.push_back(std::move(piece));
              break;
            }
      return parts;
    }
  } // namespace

  bool
  join_faults_on_pillars(CellsInRepair<3> &solids)
  {
    const FaceLists<3> &lists      = solids.lists;
    bool                has_welded = false;
    for (unsigned int pass = 0;; ++pass)
      {
        const std::vector<SpanPair> pairs = find_span_pairs(solids);
        if (pairs.empty())
          return has_welded;
        Pillars                pillars(pairs, lists.vertices);
        std::vector<IndexPair> twins;
        for (const auto &[v, w] : pillars.successions)
          if (pass < 2 &&
              min(solids.reach(v), solids.reach(w)).covers(lists.vertices[w] - lists.vertices[v]))
            twins.emplace_back(v, w);
        if (solids.weld(twins))
          {
            remove_fins(solids);
            has_welded = true;
            continue;
          }

        // Insertions keep the indices of the faces.
        add_crossings(solids, pairs, pillars.insertions);
        solids.insert(pillars.insertions);
        std::map<unsigned int, std::vector<Indices>> partners;
        for (const SpanPair &pair : pairs)
          {
            partners[pair.faces.first].push_back(lists.face(pair.faces.second));
            partners[pair.faces.second].push_back(lists.face(pair.faces.first));
          }
        FaceParts parts;
        for (const auto &[face, others] : partners)
          parts[face] = cut_along_chords(lists.face(face), others);
        return divide_faces(solids, parts);
      }
  }
} // namespace dealvem::internal
