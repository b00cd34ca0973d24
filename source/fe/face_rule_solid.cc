#include "fe/face_rule.h"
#include "polynomials/gauss_rules.h"

namespace dealvem::internal
{
  void
  FaceRule<3>::move_to(const CellDescription<3> &cell, const unsigned int face)
  {
    present_cell = &cell;
    cell.get_loop(face, loop);
    frame.reinit(loop, polygon);
    outward = cell.is_inward[face] ? -frame.normal : frame.normal;
    space.reinit(cell, face, frame, polygon);
    nodes      = space.nodes;
    has_traces = false;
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
                      const unsigned int        face,
                      const std::vector<Patch> &on_patches,
                      const LineRule           &line)
  {
    move_to(cell, face);
    flat.reinit(on_patches, line);
    lift_points();
  }

  void
  FaceRule<3>::reinit_gauss(const CellDescription<3> &cell,
                            const unsigned int        face,
                            const unsigned int        n)
  {
    move_to(cell, face);
    flat.reinit(get_patches(), gauss_rule(n));
    lift_points();
  }

  void
  FaceRule<3>::reinit_for_dofs(const CellDescription<3> &cell, const unsigned int face)
  {
    move_to(cell, face);
    flat.points.clear();
    if (space.n_moments > 0)
      flat.reinit(get_patches(), gauss_rule(space.degree + 2));
    lift_points();
    get_point_nodes(cell, cell.vertices, loop);
    points.insert(points.begin(), nodes.size() - space.n_moments, Point3());
    for (unsigned int k = 0; k + space.n_moments < nodes.size(); ++k)
      points[k] = loop[nodes[k]];
  }

  void
  FaceRule<3>::get_dofs(const std::vector<double> &point_values, std::vector<double> &dofs)
  {
    const unsigned int n_values = nodes.size() - space.n_moments;
    dofs.assign(point_values.begin(), point_values.begin() + n_values);
    dofs.resize(nodes.size());
    if (space.n_moments == 0)
      return;
    space.evaluate(*present_cell, frame, polygon, flat.points, space.n_moments, basis);
    for (unsigned int a = 0; a < space.n_moments; ++a)
      for (unsigned int q = 0; q < flat.points.size(); ++q)
        dofs[n_values + a] +=
          flat.weights[q] / frame.area * basis(a, q) * point_values[n_values + q];
  }

  bool
  FaceRule<3>::reinit_at_point(const CellDescription<3> &cell,
                               const unsigned int        face,
                               const Point3             &point,
                               const double              tolerance)
  {
    move_to(cell, face);
    const Point2 place = frame.flattened(point - frame.origin);
    if (std::abs((point - frame.origin) * frame.normal - frame.height) >
        tolerance + 2 * std::abs(frame.height))
      return false;
    flat.points.assign(1, place);
    flat.weights.assign(1, 1.);
    lift_points();
    for (unsigned int k = 0, next = polygon.size(); k < polygon.size(); ++k)
      {
        const unsigned int end    = next_of(k, polygon.size()),
                           degree = cell.edge_degrees[cell.face_edges[cell.face_offsets[face] + k]];
        if (distance_to_segment(polygon[k], polygon[end], place) <= tolerance)
          {
            const double t = closest_parameter(polygon[k], polygon[end], place);
            trace_values.set_zero(1, nodes.size());
            for (unsigned int i = 0; i <= degree; ++i)
              trace_values(0,
                           i == 0      ? k :
                           i == degree ? end :
                                         next + i - 1) = lagrange_value(degree, i, t);
            has_traces = true;
            return true;
          }
        next += degree - 1;
      }
    return contains(polygon, place);
  }

  const Dense &
  FaceRule<3>::traces()
  {
    if (!std::exchange(has_traces, true))
      {
        space.evaluate(*present_cell, frame, polygon, flat.points, space.projector.m(), basis);
        trace_values.set_product(
          flat.points.size(), basis.m(), basis.transposed(), space.projector);
      }
    return trace_values;
  }
} // namespace dealvem::internal
