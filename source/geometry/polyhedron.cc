#include "geometry/polyhedron.h"

namespace dealvem::internal
{
  void
  PolyhedronShape::set_vertices(const Polyhedron &polyhedron)
  {
    const Point3 &first = polyhedron.vertices[0];
    vertices.clear();
    for (const Point3 &vertex : polyhedron.vertices)
      vertices.emplace_back(vertex - first);
    n_faces = polyhedron.n_faces();
    all_faces.resize(std::max<std::size_t>(all_faces.size(), n_faces));
    for (unsigned int f = 0; f < n_faces; ++f)
      all_faces[f].origin = vertices[polyhedron.face_vertices[polyhedron.face_offsets[f]]];
  }

  void
  PolyhedronShape::reinit(const Polyhedron &polyhedron)
  {
    set_vertices(polyhedron);
    volume = surface = 0;
    Vector3 moment;
    for (unsigned int f = 0; f < n_faces; ++f)
      {
        Face &face = all_faces[f];
        polyhedron.get_loop(f, loop);
        face.frame.reinit(loop, face.polygon);
        face.center       = face.origin + face.frame.lifted(face.frame.centroid);
        face.outward      = polyhedron.is_inward[f] ? -face.frame.normal : face.frame.normal;
        const double cone = face.center * face.outward * face.frame.area / 3;
        volume += cone;
        surface += face.frame.area;
        moment += 0.75 * cone * face.center;
      }
    centroid = Point3(moment / volume);
  }

  void
  PolyhedronShape::set_plane(const unsigned int f,
                             const FaceFrame   &frame,
                             const Polygon     &polygon,
                             const double       sign)
  {
    Face &face   = all_faces[f];
    face.frame   = frame;
    face.polygon = polygon;
    face.center  = face.origin + frame.lifted(frame.centroid);
    face.outward = sign * frame.normal;
  }

  double
  PolyhedronShape::diameter() const
  {
    return internal::diameter(vertices);
  }

  bool
  PolyhedronShape::is_convex() const
  {
    // The normal of a tiny face is known to few digits.
    for (const Face &face : faces())
      for (const Point3 &vertex : vertices)
        if ((vertex - face.center) * face.outward >
            1e-9 * std::sqrt(surface) + 1e-13 * surface / std::sqrt(face.frame.area))
          return false;
    return true;
  }

  // Van Oosterom and Strackee's formula, for a fan of signed triangles.
  double
  winding_about(const Loop &loop, const Point3 &point)
  {
    double angle = 0;
    for (unsigned int i = 2; i < loop.size(); ++i)
      {
        const Vector3 a = loop[0] - point, b = loop[i - 1] - point, c = loop[i] - point;
        angle += std::atan2(cross_product_3d(a, b) * c,
                            a.norm() * b.norm() * c.norm() + a * b * c.norm() + b * c * a.norm() +
                              c * a * b.norm());
      }
    return angle / (2 * dealii::numbers::PI);
  }

  bool
  PolyhedronShape::contains(const Point3 &point) const
  {
    thread_local Loop lifted;
    double            winding = 0;
    for (const Face &face : faces())
      {
        lifted.clear();
        for (const Point2 &corner : face.polygon)
          lifted.push_back(face.origin + face.frame.lifted(corner));
        winding += face.outward * face.frame.normal * winding_about(lifted, point);
      }
    return winding > 0.5;
  }

  bool
  PolyhedronShape::touches(const Face &face, const Point3 &point, const double tolerance)
  {
    if (std::abs((point - face.center) * face.outward) >
        tolerance + 2 * std::abs(face.frame.height))
      return false;
    const Point2 flat = face.frame.flattened(point - face.origin);
    return internal::contains(face.polygon, flat) ||
           distance_to_boundary(face.polygon, flat) <= tolerance;
  }
} // namespace dealvem::internal
