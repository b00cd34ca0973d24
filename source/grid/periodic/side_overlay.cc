#include "grid/periodic/side_overlay.h"
#include "grid/repair/common/listed_cells.h"
#include "grid/repair/polyhedra/curved_contacts.h"
#include "grid/repair/polyhedra/face_matching.h"

namespace dealvem::internal
{
  namespace
  {
    /// Both sides in the place of the first, as lists for the repair in which each face is a cell.
    /// The first side comes first, so its vertices stay where two are welded.
    struct Sheets
    {
      Sheets(const PeriodicSides &sides, const PeriodicMap &map, const VertexMoves &moves)
      {
        const PeriodicMap back = inverse_of(map);
        for (const unsigned int k : {0, 1})
          {
            n_first_vertices = origins.size();
            std::unordered_map<std::uint64_t, unsigned int> indices;
            for (const Loop &face : sides.faces[k])
              {
                double length = 0;
                for (unsigned int v = 0; v < face.size(); ++v)
                  length += face[v].distance(face[next_of(v, face.size())]);
                IndexLoop loop;
                for (const Point3 &point : face)
                  {
                    const auto [entry, is_new] =
                      indices.emplace(vertex_hash(point, 0), origins.size());
                    if (is_new)
                      {
                        origins.push_back(point);
                        data.vertices.push_back(k == 0 ? moves(point) :
                                                         image_of(back, moves(point)));
                        widths.push_back(length);
                      }
                    loop.push_back(entry->second);
                    widths[loop.back()] =
                      std::min(widths[loop.back()], 2 * area_vector(face).norm() / length);
                  }
                data.add_cell({loop});
              }
          }
      }

      PolygonalMeshData<3> data;
      /// Where each vertex is in the mesh, and the width of its narrowest face.
      std::vector<Point3> origins;
      std::vector<double> widths;
      unsigned int        n_first_vertices = 0;
    };

    /// The edges that only one of the faces from @p first up to @p last has.
    std::set<IndexPair>
    outline_of(const FaceLists<3> &lists, const unsigned int first, const unsigned int last)
    {
      std::set<IndexPair> outline;
      for (unsigned int f = first; f < last; ++f)
        for (unsigned int n = lists.face(f).size(), k = 0; k < n; ++k)
          if (const unsigned int a = lists.face(f)[k], b = lists.face(f)[next_of(k, n)];
              outline.erase({b, a}) == 0)
            outline.emplace(a, b);
      return outline;
    }

    /// Each side approximates the surface in its own way, and a curved rim too.
    std::vector<CurvedContact>
    find_contacts(CellsInRepair<3> &sheets, const unsigned int n_first_faces)
    {
      const FaceLists<3> &lists = sheets.lists;
      FaceContacts        contacts(sheets, sheets.unmatched_faces(), FaceContacts::Search::none);
      std::vector<double> bulges = estimate_bulges(contacts, lists.vertices);
      const double        bulge  = *std::max_element(bulges.begin(), bulges.end());

      const unsigned int middle    = lists.cell_offsets[n_first_faces];
      const std::array   rims      = {outline_of(lists, 0, middle),
                                      outline_of(lists, middle, lists.face_ids.size())};
      double             rim_bulge = bulge;
      for (const std::set<IndexPair> &rim : rims)
        for (const auto &[a, b] : rim)
          if (const auto next = rim.lower_bound({b, 0}); next != rim.end() && next->first == b)
            {
              const Vector3 in  = lists.vertices[b] - lists.vertices[a],
                            out = lists.vertices[next->second] - lists.vertices[b];
              if (const double angle = (in / in.norm() - out / out.norm()).norm();
                  angle > 1e-3 && angle < max_smooth_angle)
                rim_bulge = std::max(rim_bulge, angle * std::max(in.norm(), out.norm()) / 2);
            }
      std::vector<bool> is_on_rim(lists.vertices.size());
      for (const std::set<IndexPair> &rim : rims)
        for (const IndexPair &edge : rim)
          is_on_rim[edge.first] = true;
      for (unsigned int i = 0; i < bulges.size(); ++i)
        {
          const Indices &vertices = contacts.faces[i].vertices;
          bulges[i]               = std::any_of(vertices.begin(),
                                  vertices.end(),
                                  [&](const unsigned int v) -> bool { return is_on_rim[v]; }) ?
                                      rim_bulge :
                                      bulge;
          // All faces must find partners, so a common strip far narrower than the rounding counts
          // too.
          bulges[i] += contacts.faces[i].reach.largest() / 2;
          contacts.faces[i].reach = Reach<3>(1e-3 * contacts.faces[i].reach.least());
        }

      std::vector<CurvedContact> pairs;
      for (CurvedContact &pair : find_facing_pairs(sheets, contacts, bulges))
        {
          pair.faces = {contacts.faces[pair.faces.first].face,
                        contacts.faces[pair.faces.second].face};
          if ((pair.faces.first < middle) != (pair.faces.second < middle))
            pairs.push_back(pair);
        }
      return pairs;
    }
  } // namespace

  SideOverlay::SideOverlay(const PeriodicSides &sides, const PeriodicMap &map)
    : moves(sides, map)
  {
    const Sheets      listed(sides, map, moves);
    const MeshSource  source;
    MeshRepairOptions options;
    options.weld_tolerance = 1e-9;
    MeshRepairs      unused;
    CellsInRepair<3> sheets(listed.data, source, options, unused);
    sheets.tolerances.set_thicknesses(listed.widths);
    sheets.tolerances.set_rounding(sides.rounding);
    sheets.weld_near_vertices();
    if (!sheets.unmatched_faces().empty())
      join_curved_contacts(
        sheets, find_contacts(sheets, sides.faces[0].size()), CellKind::single_face);
    const FaceLists<3> &lists = sheets.lists;
    const auto is_second = [&](const unsigned int cell) { return cell >= sides.faces[0].size(); };
    const auto refuse    = [&](const unsigned int cell) {
      sides.refuse_mismatch(listed.origins[listed_vertices(listed.data, cell)[0]]);
    };
    for (const CellFace &face : sheets.unmatched_faces())
      refuse(face.cell);

    // Where each vertex is on the first side, and on the second.
    std::array<Loop, 2> places = {lists.vertices, {}};
    for (const Point3 &point : lists.vertices)
      places[1].push_back(image_of(map, point));
    for (unsigned int v = 0; v < listed.origins.size(); ++v)
      {
        Point3 &place = places[v < listed.n_first_vertices ? 0 : 1][sheets.welded[v]];
        moves.add(listed.origins[v], place);
        place = moves(listed.origins[v]);
      }

    for (unsigned int cell = 0; cell < lists.n_cells(); ++cell)
      {
        const Indices      old   = listed_vertices(listed.data, cell);
        const unsigned int first = lists.cell_offsets[cell], last = lists.cell_offsets[cell + 1];
        if (last == first + 1 && lists.face(first).size() == old.size())
          continue;
        const Loop         &own     = places[is_second(cell) ? 1 : 0];
        std::set<IndexPair> outline = outline_of(lists, first, last);
        Loop                corners;
        for (unsigned int k = 0; k < old.size(); ++k)
          {
            const unsigned int next = old[next_of(k, old.size())];
            Loop               inner;
            for (unsigned int v = sheets.welded[old[k]];; inner.push_back(own[v]))
              {
                const auto step = outline.lower_bound({v, 0});
                if (step == outline.end() || step->first != v)
                  refuse(cell);
                if ((v = outline.extract(step).value().second) == sheets.welded[next])
                  break;
              }
            const Loop ends = {corners.emplace_back(listed.origins[old[k]]), listed.origins[next]};
            if (lexicographically_less(ends[1], ends[0]))
              std::reverse(inner.begin(), inner.end());
            if (!inner.empty())
              points_in_edges[key_of(ends)] = inner;
          }
        for (unsigned int f = first; f < last && last > first + 1; ++f)
          {
            Loop &part = parts_of_faces[key_of(corners)].emplace_back();
            for (const unsigned int v : lists.face(f))
              part.push_back(own[v]);
          }
      }
  }
} // namespace dealvem::internal
