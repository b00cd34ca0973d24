#include "fe/cell/face_rule.h"
#include "polynomials/gauss_rules.h"

namespace dealvem::internal
{
  void
  FaceRule<3>::move_to(const CellDescription<3> &cell, const unsigned int new_face)
  {
    face    = new_face;
    surface = cell.surface(face);
    if (surface != nullptr)
      {
        frame   = surface->frame;
        polygon = surface->polygon;
      }
    else
      {
        cell.get_loop(face, loop);
        frame.reinit(loop, polygon);
      }
    outward   = cell.is_inward[face] ? -frame.normal : frame.normal;
    flat_area = frame.area;
    on_edge.reset();
  }

  const std::vector<Patch> &
  FaceRule<3>::get_patches()
  {
    if (surface != nullptr)
      return curved_patches = surface->patches();
    patches.reinit(polygon);
    return patches.get();
  }

  void
  FaceRule<3>::lift_points()
  {
    points.clear();
    if (surface == nullptr)
      {
        for (const Point2 &point : flat.points)
          points.push_back(frame.origin + frame.lifted(point));
        weights = flat.weights;
        normals.assign(points.size(), outward);
        return;
      }
    flat = on_surface.flat;
    weights.clear();
    normals.clear();
    for (unsigned int q = 0; q < on_surface.points.size(); ++q)
      {
        const Vector3 &normal = on_surface.normals[q];
        points.push_back(frame.origin + on_surface.points[q]);
        weights.push_back(std::copysign(normal.norm(), normal * frame.normal));
        // A patch may shrink to a point at a corner.
        normals.push_back(weights[q] != 0 ? outward * frame.normal / weights[q] * normal : outward);
      }
  }

  void
  FaceRule<3>::reinit(const CellDescription<3> &cell,
                      const unsigned int        new_face,
                      const std::vector<Patch> &on_patches,
                      const LineRule           &line)
  {
    move_to(cell, new_face);
    on_surface.clear();
    if (surface == nullptr)
      flat.reinit(on_patches, line);
    else
      for (const Patch &patch : on_patches)
        surface->add_points(patch, line, line, on_surface);
    lift_points();
  }

  void
  FaceRule<3>::reinit_gauss(const CellDescription<3> &cell,
                            const unsigned int        new_face,
                            const unsigned int        n)
  {
    move_to(cell, new_face);
    if (surface == nullptr)
      flat.reinit(get_patches(), gauss_rule(n));
    else
      {
        surface->get_rule(surface->n_gauss_points(n), on_surface);
        flat_area =
          std::accumulate(on_surface.flat.weights.begin(), on_surface.flat.weights.end(), 0.);
      }
    lift_points();
  }

  void
  FaceRule<3>::set_place(const Point2 &place)
  {
    const SurfacePoint here = surface->at(place);
    on_surface.points.push_back(here.point);
    on_surface.normals.push_back(here.normal() / here.normal().norm());
    on_surface.flat.points.push_back(surface->flattened(place));
    on_surface.flat.weights.push_back(1);
  }

  void
  FaceRule<3>::set_points(const Point3 *new_points, const unsigned int n)
  {
    on_surface.clear();
    flat.points.clear();
    flat.weights.assign(n, 1.);
    for (unsigned int q = 0; q < n; ++q)
      if (const Point3 relative(new_points[q] - frame.origin); surface != nullptr)
        set_place(surface->place_near(relative));
      else
        flat.points.push_back(frame.flattened(relative));
    lift_points();
  }

  bool
  FaceRule<3>::reinit_at_point(const CellDescription<3> &cell,
                               const unsigned int        new_face,
                               const Point3             &point,
                               const double              tolerance)
  {
    move_to(cell, new_face);
    if (surface != nullptr)
      {
        set_points(&point, 1);
        const double reach = tolerance + 2 * surface->misfit;
        if (points[0].distance(point) > reach)
          return false;
        for (unsigned int k = 0; k < polygon.size() && !on_edge; ++k)
          {
            const Point3 &from = surface->corners[k],
                         &to   = surface->corners[next_of(k, polygon.size())];
            if (const SpaceCurve *curve = surface->curves[k].get(); curve == nullptr)
              {
                if (distance_to_segment(from, to, point) <= tolerance)
                  on_edge = {k, closest_parameter(from, to, point)};
              }
            else if (const std::optional<double> t = curve->locate(point, tolerance))
              on_edge = {k, curve->start == from ? *t : 1 - *t};
          }
        return true;
      }
    if (std::abs((point - frame.origin) * frame.normal - frame.height) >
        tolerance + 2 * std::abs(frame.height))
      return false;
    set_points(&point, 1);
    const Point2 &place = flat.points[0];
    for (unsigned int k = 0; k < polygon.size() && !on_edge; ++k)
      if (const Point2 &end = polygon[next_of(k, polygon.size())];
          distance_to_segment(polygon[k], end, place) <= tolerance)
        on_edge = {k, closest_parameter(polygon[k], end, place)};
    return on_edge || contains(polygon, place);
  }
} // namespace dealvem::internal
