#include "base/disjoint_sets.h"
#include "base/errors.h"
#include "grid/repair/polygons/open_faces.h"
#include "grid/repair/polygons/remaining_gaps.h"

namespace dealvem::internal
{
  namespace
  {
    struct Gap
    {
      OpenFace face, opposite;
      Point2   place;
      double   width;
    };

    /// Look outward from the middle of each face, by a quarter of the cells' thickness.
    std::vector<Gap>
    find_facing_faces(const FaceLists<2>          &cells,
                      const std::vector<OpenFace> &boundary,
                      const Tolerances<2>         &tolerances)
    {
      std::vector<BoxTree::Box> boxes;
      boxes.reserve(boundary.size());
      for (const OpenFace &face : boundary)
        boxes.push_back(BoxTree::around(cells.vertices[face.from], cells.vertices[face.to]));
      const BoxTree tree(boxes);
      const auto    reach = [&](const OpenFace &face) {
        return 0.25 * std::min(tolerances.thickness(face.from), tolerances.thickness(face.to));
      };

      std::vector<Gap>          gaps;
      std::vector<unsigned int> found;
      for (const OpenFace &face : boundary)
        {
          const Point2 &a = cells.vertices[face.from], &b = cells.vertices[face.to],
                       start   = a + 0.47 * (b - a);
          const Vector2 normal = scaled_normal(a, b) / a.distance(b);
          const Point2  behind = start - tolerances.hairline(face.from).along(normal) * normal,
                       ahead   = start + reach(face) * normal;
          tree.query(BoxTree::around(behind, ahead), found);
          for (const unsigned int j : found)
            {
              const OpenFace &other = boundary[j];
              const Point2   &c = cells.vertices[other.from], &d = cells.vertices[other.to];
              if (const double width = distance_to_segment(c, d, start);
                  direction_of(cells, face) * direction_of(cells, other) < -0.4 &&
                  width <= reach(other) && (other.cell != face.cell || turn(a, b, c) < 0) &&
                  segments_cross(behind, ahead, c, d, 0))
                {
                  gaps.push_back({face, other, start, width});
                  break;
                }
            }
        }
      return gaps;
    }
  } // namespace

  std::vector<std::string>
  describe_remaining_gaps(const FaceLists<2>          &cells,
                          const std::vector<OpenFace> &boundary,
                          const Tolerances<2>         &tolerances,
                          const MeshSource            &source)
  {
    const std::vector<Gap> facing = find_facing_faces(cells, boundary, tolerances);
    DisjointSets           parts(facing.empty() ? 0 : cells.vertices.size());
    for (const Gap &gap : facing)
      for (const unsigned int vertex : {gap.face.to, gap.opposite.from, gap.opposite.to})
        parts.join(gap.face.from, vertex);
    std::map<unsigned int, FacingFaces<2>> gaps;
    for (const Gap &gap : facing)
      if (const auto [entry, is_new] = gaps.emplace(
            parts.find(gap.face.from),
            FacingFaces<2>{{{gap.face.cell, gap.opposite.cell}}, gap.place, gap.width});
          !is_new)
        ++entry->second.n_faces;
    return describe_gaps(gaps, source);
  }
} // namespace dealvem::internal
