#include "fe/cell/face_rule.h"
#include "polynomials/gauss_rules.h"

namespace dealvem::internal
{
  void
  FaceRule<3>::move_to(const CellDescription<3> &cell, const unsigned int new_face)
  {
    face = new_face;
    cell.get_loop(face, loop);
    frame.reinit(loop, polygon);
    outward = cell.is_inward[face] ? -frame.normal : frame.normal;
    on_edge.reset();
  }

  const std::vector<Patch> &
  FaceRule<3>::get_patches()
  {
    patches.reinit(polygon);
    return patches.get();
  }

  void
  FaceRule<3>::lift_points()
  {
    points.clear();
    for (const Point2 &point : flat.points)
      points.push_back(frame.origin + frame.lifted(point));
    weights = flat.weights;
    normals.assign(points.size(), outward);
  }

  void
  FaceRule<3>::reinit(const CellDescription<3> &cell,
                      const unsigned int        new_face,
                      const std::vector<Patch> &on_patches,
                      const LineRule           &line)
  {
    move_to(cell, new_face);
    flat.reinit(on_patches, line);
    lift_points();
  }

  void
  FaceRule<3>::reinit_gauss(const CellDescription<3> &cell,
                            const unsigned int        new_face,
                            const unsigned int        n)
  {
    move_to(cell, new_face);
    flat.reinit(get_patches(), gauss_rule(n));
    lift_points();
  }

  bool
  FaceRule<3>::reinit_at_point(const CellDescription<3> &cell,
                               const unsigned int        new_face,
                               const Point3             &point,
                               const double              tolerance)
  {
    move_to(cell, new_face);
    const Point2 place = frame.flattened(point - frame.origin);
    if (std::abs((point - frame.origin) * frame.normal - frame.height) >
        tolerance + 2 * std::abs(frame.height))
      return false;
    flat.points.assign(1, place);
    flat.weights.assign(1, 1.);
    lift_points();
    for (unsigned int k = 0; k < polygon.size() && !on_edge; ++k)
      if (const Point2 &end = polygon[next_of(k, polygon.size())];
          distance_to_segment(polygon[k], end, place) <= tolerance)
        on_edge = {k, closest_parameter(polygon[k], end, place)};
    return on_edge || contains(polygon, place);
  }
} // namespace dealvem::internal
