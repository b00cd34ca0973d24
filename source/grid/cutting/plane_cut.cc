#include <boost/math/tools/toms748_solve.hpp>

#include "base/disjoint_sets.h"
#include "grid/cutting/cross_section.h"

namespace dealvem::internal
{
  namespace
  {
    /// The least and the greatest side of the corners.
    std::pair<int, int>
    sides_of(const PieceFace &face)
    {
      const auto [low, high] =
        std::minmax_element(face.corners.begin(),
                            face.corners.end(),
                            [](const CutCorner &a, const CutCorner &b) { return a.side < b.side; });
      return {low->side, high->side};
    }

    /// The parameter at which the edge from @p a to @p b passes through the @p plane.
    double
    crossing_of(const CutCorner &a, const CutCorner &b, const CuttingPlane &plane)
    {
      const auto height = [&](const double t) { return plane.height_of(point_of_edge(a, b, t)); };
      if (std::abs(height(0.5)) <= plane.tolerance)
        return 0.5;
      if (a.curve == nullptr)
        return height(0) / (height(0) - height(1));
      std::uintmax_t max_steps = 100;
      return boost::math::tools::toms748_solve(
               height, 0., 1., boost::math::tools::eps_tolerance<double>(), max_steps)
        .first;
    }

    /// Two corners in the plane, between which a line through the @p face separates corners off the
    /// plane.
    std::optional<std::pair<unsigned int, unsigned int>>
    find_chord(const PieceFace &face, const CuttingPlane &plane)
    {
      const unsigned int        n = face.corners.size();
      std::vector<unsigned int> in_plane;
      for (unsigned int k = 0; k < n; ++k)
        if (face.corners[k].side == 0)
          in_plane.push_back(k);
      if (in_plane.size() == 2)
        return std::pair(in_plane[0], in_plane[1]);

      FaceFrame frame;
      Polygon   polygon;
      frame.reinit(face.points(), polygon);
      const Vector2 along = frame.flattened(cross_product_3d(frame.normal, plane.normal));
      std::sort(in_plane.begin(), in_plane.end(), [&](const unsigned int i, const unsigned int j) {
        return std::pair(polygon[i] * along, i) < std::pair(polygon[j] * along, j);
      });
      for (std::size_t i = 1; i < in_plane.size(); ++i)
        if (const unsigned int a = in_plane[i - 1], b = in_plane[i];
            next_of(a, n) != b && next_of(b, n) != a &&
            contains(polygon, midpoint(polygon[a], polygon[b])))
          return std::pair(a, b);
      return std::nullopt;
    }

    /// Split the edges and the faces, until each lies on one side of the @p plane.
    bool
    split_surface(SolidPiece &piece, const CuttingPlane &plane, SurfaceSplits &splits)
    {
      for (PieceFace &face : piece)
        {
          for (CutCorner &corner : face.corners)
            corner.side = plane.side_of(corner.point);
          for (unsigned int k = 0; k < face.corners.size(); ++k)
            if (face.corners[k].side < 0 && face.after(k).side > 0)
              splits.add_vertex(face, k, crossing_of(face.corners[k], face.after(k), plane));
        }
      for (bool has_changed = true; std::exchange(has_changed, false);)
        {
          splits.apply_to(piece);
          for (const PieceFace &face : piece)
            if (sides_of(face) == std::pair(-1, 1))
              {
                const auto chord = find_chord(face, plane);
                if (!chord)
                  return false;
                splits.add_chord(face, chord->first, chord->second, plane.normal);
                has_changed = true;
              }
        }
      return true;
    }

    /// The side of the solid behind each face.
    std::vector<int>
    sides_behind(const SolidPiece &piece, const CuttingPlane &plane)
    {
      std::vector<int> sides;
      for (const PieceFace &face : piece)
        {
          const auto [low, high] = sides_of(face);
          sides.push_back(low < 0                                       ? -1 :
                          high > 0                                      ? 1 :
                          area_vector(face.points()) * plane.normal > 0 ? -1 :
                                                                          1);
        }
      return sides;
    }

    /// Whether each vertex and each edge in the plane belongs to the section's rim, or to a face in
    /// the plane.
    bool
    crosses_cleanly(const SolidPiece             &piece,
                    const std::vector<PieceEdge> &edges,
                    const std::vector<int>       &sides)
    {
      std::vector<std::uint64_t> accounted;
      for (const auto &[faces, corners] : edges)
        {
          const CutCorner &a = piece[faces[0]].corners[corners[0]],
                          &b = piece[faces[1]].corners[corners[1]];
          if (a.side != 0 || b.side != 0)
            continue;
          if (sides[faces[0]] == sides[faces[1]] && sides_of(piece[faces[0]]) != std::pair(0, 0) &&
              sides_of(piece[faces[1]]) != std::pair(0, 0))
            return false;
          accounted.insert(accounted.end(), {a.key, b.key});
        }
      std::sort(accounted.begin(), accounted.end());
      for (const PieceFace &face : piece)
        for (const CutCorner &corner : face.corners)
          if (corner.side == 0 &&
              !std::binary_search(accounted.begin(), accounted.end(), corner.key))
            return false;
      return true;
    }

    bool
    encloses(const SolidPiece &piece, const Point3 &point)
    {
      double winding = 0;
      for (const PieceFace &face : piece)
        winding += winding_about(face.points(), point);
      return winding > 0.5;
    }

    /// Append the solids that some @p faces bound.
    void
    add_solids(SolidPiece faces, std::vector<SolidPiece> &solids)
    {
      DisjointSets shells(faces.size());
      for (const PieceEdge &edge : edges_of(faces))
        shells.join(edge.faces[0], edge.faces[1]);
      std::map<unsigned int, SolidPiece> by_shell;
      for (unsigned int f = 0; f < faces.size(); ++f)
        by_shell[shells.find(f)].push_back(std::move(faces[f]));

      // A shell that the plane has missed bounds a cavity.
      const auto first = static_cast<std::ptrdiff_t>(solids.size());
      for (auto &[number, shell] : by_shell)
        if (sides_of(shell.back()) == std::pair(0, 0))
          solids.push_back(std::exchange(shell, {}));
      for (const auto &[number, shell] : by_shell)
        if (!shell.empty())
          {
            const Point3 &point = shell[0].corners[0].point;
            SolidPiece   &around =
              *std::find_if(solids.begin() + first, solids.end() - 1, [&](const SolidPiece &solid) {
                return encloses(solid, point);
              });
            around.insert(around.end(), shell.begin(), shell.end());
          }
    }
  } // namespace

  bool
  is_crossed(const SolidPiece &piece, const CuttingPlane &plane)
  {
    std::array<bool, 3> has_side = {};
    for (const PieceFace &face : piece)
      for (const CutCorner &corner : face.corners)
        has_side[1 + plane.side_of(corner.point)] = true;
    return has_side[0] && has_side[2];
  }

  std::optional<CutPiece>
  cut_by_plane(SolidPiece piece, const CuttingPlane &plane)
  {
    CutPiece cut;
    if (!is_crossed(piece, plane) || !split_surface(piece, plane, cut.splits))
      return std::nullopt;
    const std::vector<PieceEdge> edges = edges_of(piece);
    const std::vector<int>       sides = sides_behind(piece, plane);
    if (!crosses_cleanly(piece, edges, sides))
      return std::nullopt;

    // The section closes the lower part, so it runs along its rim as the upper faces do.
    std::vector<SectionEdge> rim;
    for (const auto &[faces, corners] : edges)
      if (sides[faces[0]] != sides[faces[1]])
        {
          const unsigned int way   = sides[faces[0]] > 0 ? 0 : 1;
          const PieceFace   &upper = piece[faces[way]];
          rim.push_back({upper.corners[corners[way]], upper.after(corners[way]).key});
        }
    const std::vector<PieceFace> section = section_within(rim, plane);
    if (section.empty())
      return std::nullopt;
    for (const int side : {-1, 1})
      {
        SolidPiece faces;
        for (unsigned int f = 0; f < piece.size(); ++f)
          if (sides[f] == side)
            faces.push_back(std::move(piece[f]));
        for (const PieceFace &face : section)
          faces.push_back(side < 0 ? face : reversed(face));
        add_solids(std::move(faces), cut.parts);
      }
    for (const SolidPiece &part : cut.parts)
      if (part.size() < 4)
        return std::nullopt;
    return cut;
  }
} // namespace dealvem::internal
