#include "geometry/curved/curved_polyhedron.h"

namespace dealvem::internal
{
  namespace
  {
    /// As winding_about() for a @p patch of a face, from which the face departs by about @p sag.
    /// Parts are split until the @p point is too far away to tell them from flat ones.
    double
    winding_about_patch(const CurvedFace &face,
                        const Patch      &patch,
                        const Point3     &point,
                        const double      sag)
    {
      const auto point_at = [&](const double s, const double t) {
        return face.at(patch.at(s, t)).point;
      };
      const Loop    rim    = {point_at(0, 0),
                              point_at(0.5, 0),
                              point_at(1, 0),
                              point_at(1, 0.5),
                              point_at(1, 1),
                              point_at(0.5, 1),
                              point_at(0, 1),
                              point_at(0, 0.5)};
      const Point3  middle = point_at(0.5, 0.5);
      const Vector3 area = area_vector(rim), normal = area / area.norm();
      double        radius = 0, bend = sag;
      for (const Point3 &on_rim : rim)
        {
          radius = std::max(radius, on_rim.distance(middle));
          bend   = std::max(bend, std::abs((on_rim - middle) * normal));
        }
      if (!(bend > 1e-14 * face.diameter) ||
          std::max(point.distance(middle) - radius, std::abs((point - middle) * normal)) >
            4 * bend ||
          sag < 1e-15 * face.sag)
        return winding_about(rim, point);
      double winding = 0;
      for (const Patch &child : patch.children())
        winding += winding_about_patch(face, child, point, sag / 4);
      return winding;
    }
  } // namespace

  void
  CurvedPolyhedron::reinit(const Polyhedron &polyhedron)
  {
    faces.clear();
    Loop loop;
    for (unsigned int f = 0; f < polyhedron.n_faces(); ++f)
      {
        polyhedron.get_loop(f, loop);
        CurvedFacePointer own     = polyhedron.is_curved() ? polyhedron.surfaces[f] : nullptr;
        const bool        is_flat = own == nullptr;
        faces.push_back(
          {is_flat ? std::make_shared<const CurvedFace>(CurvedFace::flat(loop)) : std::move(own),
           loop[0] - polyhedron.vertices[0],
           polyhedron.is_inward[f] ? -1. : 1.,
           is_flat});
      }
  }

  // By Gauss's theorem, ∫ 1 = ∮ x·n / 3 and ∫ x = ∮ x (x·n) / 4.
  void
  CurvedPolyhedron::reinit(const Polyhedron &polyhedron, PolyhedronShape &shape)
  {
    reinit(polyhedron);
    shape.set_vertices(polyhedron);
    shape.volume = shape.surface = 0;
    Vector3 moment;
    for (unsigned int f = 0; f < faces.size(); ++f)
      {
        const Face                  &face = faces[f];
        const CurvedFace::Integrals &own  = face.surface->integrals;
        const double                 cone = face.surface->cone_volume(polyhedron.vertices[0]);
        shape.set_plane(f, face.surface->frame, face.surface->polygon, face.sign);
        shape.volume += face.sign * cone;
        shape.surface += own.area;
        moment += face.sign / 4 * (own.moment + own.flux * face.origin + 3 * cone * face.origin);
      }
    shape.centroid = Point3(moment / shape.volume);
  }

  bool
  CurvedPolyhedron::contains(const Point3 &point) const
  {
    double winding = 0;
    for (const Face &face : faces)
      if (const CurvedFace &surface = *face.surface; face.is_flat)
        winding +=
          face.sign * winding_about(surface.corners, surface.corners[0] + (point - face.origin));
      else
        for (const Patch &patch : surface.patches())
          winding +=
            face.sign * winding_about_patch(surface, patch, point - face.origin, surface.sag);
    return winding > 0.5;
  }

  // The winding number is costly near a face. It is not needed if the point lies over each of the
  // nearest faces, and on the same side of all.
  double
  CurvedPolyhedron::distance_to(const Point3 &point, const double tolerance) const
  {
    // To the faces that have the point behind them, before them, and beside them.
    double behind = std::numeric_limits<double>::infinity(), before = behind, beside = behind;
    for (const Face &face : faces)
      {
        const CurvedFace &surface  = *face.surface;
        const Point3      relative = point - face.origin;
        const Vector3     offset   = relative - surface.at(surface.place_near(relative)).point;
        const double distance = offset.norm(), height = face.sign * offset * surface.frame.normal;
        if (distance <= tolerance + 2 * surface.misfit)
          return 0;
        double &least = std::abs(height) < (1 - 1e-8) * distance ? beside :
                        height < 0                               ? behind :
                                                                   before;
        least         = std::min(least, distance);
      }
    if (3 * behind < std::min(before, beside))
      return 0;
    if (3 * before < std::min(behind, beside))
      return before;
    return contains(point) ? 0 : std::min({behind, before, beside});
  }

  std::optional<Point3>
  CurvedPolyhedron::find_crossing(const double thickness) const
  {
    for (const Face &face : faces)
      {
        const CurvedFace        &surface = *face.surface;
        const std::vector<Patch> patches = surface.patches();
        if (patches.empty())
          return Point3(face.origin + surface.frame.lifted(surface.frame.centroid));
        const std::vector<double> steps = Curve::inner_parameters(5);
        for (const Patch &patch : patches)
          {
            // Three vertices on a line make a patch whose points all lie on the rim.
            if (surface.at(patch, 0.5, 0.5).normal().norm() < 1e-3 * thickness * surface.diameter)
              continue;
            for (const double s : steps)
              for (const double t : steps)
                {
                  const SurfacePoint here   = surface.at(patch.at(s, t));
                  const Vector3      normal = here.normal();
                  if (const Point3 point = here.point + face.origin;
                      !contains(point - 1e-5 * thickness * face.sign / normal.norm() * normal))
                    return point;
                }
          }
      }
    return std::nullopt;
  }
} // namespace dealvem::internal
