#ifndef dealvem_geometry_polyhedron_h
#define dealvem_geometry_polyhedron_h

#include <deal.II/base/array_view.h>

#include <dealvem/geometry/internal/polyhedron.h>

#include "geometry/face_frame.h"

namespace dealvem::internal
{
  /// 1 for a cube, and about a fifth of a thin plate's aspect ratio.
  inline double
  elongation(const double surface, const double volume)
  {
    return std::pow(surface / 6, 1.5) / volume;
  }

  /// The faces' planes and the measures of a Polyhedron. It takes the faces as flat, unless a
  /// CurvedPolyhedron sets it up. Places are relative to its first vertex. It reuses its memory.
  class PolyhedronShape
  {
  public:
    struct Face
    {
      FaceFrame frame;
      Polygon   polygon;
      /// The frame's origin and the centroid.
      Point3 origin, center;
      /// Of length one.
      Vector3 outward;
    };

    void
    reinit(const Polyhedron &polyhedron);

    /// Take the vertices alone. The planes and the measures are then the caller's to set.
    void
    set_vertices(const Polyhedron &polyhedron);

    /// The @p sign is -1 if the normal points inward.
    void
    set_plane(unsigned int f, const FaceFrame &frame, const Polygon &polygon, double sign);

    dealii::ArrayView<const Face>
    faces() const
    {
      return {all_faces.data(), n_faces};
    }

    double
    diameter() const;

    double
    elongation() const
    {
      return internal::elongation(surface, volume);
    }

    bool
    is_convex() const;

    /// A point on the boundary may count as inside or outside.
    bool
    contains(const Point3 &point) const;

    /// Whether the @p point is within @p tolerance of the @p face.
    static bool
    touches(const Face &face, const Point3 &point, double tolerance);

    std::vector<Point3> vertices;
    double              volume = 0, surface = 0;
    Point3              centroid;

  private:
    std::vector<Face> all_faces;
    unsigned int      n_faces = 0;
    Loop              loop;
  };

  /// The solid angle, over 4π, under which a @p point sees a loop. It is positive behind the loop's
  /// normal.
  double
  winding_about(const Loop &loop, const Point3 &point);
} // namespace dealvem::internal

#endif
