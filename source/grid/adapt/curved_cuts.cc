#include "base/hash.h"
#include "grid/adapt/cell_bisection.h"
#include "grid/adapt/curved_cuts.h"
#include "grid/cells/cell_measures.h"
#include "grid/cells/curved_cells.h"

namespace dealvem::internal
{
  namespace
  {
    std::vector<Corners>
    cut_along_chords(const Corners &corners, const RefinementRule rule)
    {
      return rule == RefinementRule::in_four ? cut_in_four(corners) : halve_diameter(corners);
    }

    bool
    are_simple(const std::vector<Corners> &cells)
    {
      return std::none_of(cells.begin(), cells.end(), [](const Corners &cell) {
        return find_self_intersection(curved_polygon_of(cell)).has_value();
      });
    }

    /// Whether a face bulges by so much of the cell's @p thickness that straight cuts would make
    /// unlike children.
    bool
    is_bent(const CurvedPolygon &polygon, const double thickness)
    {
      return std::any_of(polygon.sides.begin(), polygon.sides.end(), [&](const Arc &side) {
        return side.curve != nullptr && side.curve->height() > 0.1 * thickness;
      });
    }

    /**
     * Cut a quadrilateral along the middle lines of the transfinite map, as deal.II does. A spoke
     * stays curved where the cell is thin, so that a layer along a wall is halved in thickness.
     */
    std::vector<Corners>
    cut_transfinitely(const Corners &corners, const CurvedPolygon &polygon, const double thickness)
    {
      const Chain chain(corners);
      Vector2     shift;
      for (const Arc &side : polygon.sides)
        shift += side.bulge(0.5) / 2;
      const Corner<2> center = {midpoint(midpoint(corners[0].point, corners[2].point),
                                         midpoint(corners[1].point, corners[3].point)) +
                                  shift,
                                with_depth(mix_bits(corners[0].tag), 0)};

      // The spoke from the middle of a side is the mean of the halves that leave its two ends.
      std::array<CurvePointer, 4> spokes;
      for (unsigned int side = 0; side < 4; ++side)
        {
          const Arc left       = polygon.sides[(side + 3) % 4].part(1, 0.5),
                    right      = polygon.sides[(side + 1) % 4].part(0, 0.5);
          const auto degree_of = [](const Arc &arc) {
            return arc.curve != nullptr ? arc.curve->degree() : 1;
          };
          spokes[side] =
            Curve::of_degree(chain.corners[2 * side + 1].point,
                             center.point,
                             std::max(degree_of(left), degree_of(right)),
                             [&](const double s) { return (left.bulge(s) + right.bulge(s)) / 2; });
          if (spokes[side] != nullptr && spokes[side]->height() < 0.1 * thickness)
            spokes[side] = nullptr;
        }

      std::vector<Corners> children;
      for (unsigned int side = 0; side < 4; ++side)
        {
          const unsigned int before = (side + 3) % 4;
          Corners &child = children.emplace_back(chain.stretch(2 * before + 1, 2 * side + 1));
          child.back().shape.curve = spokes[side];
          child.push_back(center);
          child.back().shape.curve = spokes[before];
        }
      return children;
    }
  } // namespace

  std::vector<Corners>
  cut_cell(const Corners &corners, const RefinementRule rule)
  {
    if (std::none_of(corners.begin(), corners.end(), [](const Corner<2> &corner) {
          return corner.shape.curve != nullptr;
        }))
      return cut_along_chords(corners, rule);

    const CurvedPolygon polygon = curved_polygon_of(corners);
    const double thickness = 2 * measure_and_centroid(polygon).first / perimeter(polygon.vertices);
    if (corners.size() == 4 && is_bent(polygon, thickness) && is_convex(polygon.vertices) &&
        (rule == RefinementRule::half_diameter || elongation(polygon.vertices) < 1.5))
      if (std::vector<Corners> children = cut_transfinitely(corners, polygon, thickness);
          are_simple(children))
        return children;

    // The cuts see the faces' ends and middles only. With more vertices, those tell the true shape.
    Corners finer = corners;
    for (unsigned int round = 0; round < 16 && finer.size() < corners.size() + 1000;
         ++round, finer = with_halved_curves(finer))
      if (const Polygon points = Chain(finer).points;
          signed_area(points) > 0 && !find_self_intersection(points))
        if (std::vector<Corners> children = cut_along_chords(finer, rule); are_simple(children))
          return children;
    fail("The curved cell at ", corners[0].point, " is too thin to be refined.");
  }
} // namespace dealvem::internal
