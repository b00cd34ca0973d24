#ifndef dealvem_geometry_curved_curved_polyhedron_h
#define dealvem_geometry_curved_curved_polyhedron_h

#include "geometry/curved/curved_face.h"
#include "geometry/polyhedron.h"

namespace dealvem::internal
{
  /// A Polyhedron with its curved faces. Places are relative to its first vertex.
  class CurvedPolyhedron
  {
  public:
    struct Face
    {
      SurfacePoint
      at(const Patch &patch, const double s, const double t) const
      {
        SurfacePoint result = surface->at(patch, s, t);
        result.point += origin;
        return result;
      }

      /// A flat face has one too.
      CurvedFacePointer surface;
      /// Its first corner.
      Vector3 origin;
      /// -1 if its normal points into the cell, and else 1.
      double sign;
      bool   is_flat;
    };

    void
    reinit(const Polyhedron &polyhedron);

    /// Also set up the @p shape with the faces' mean planes and the true measures.
    void
    reinit(const Polyhedron &polyhedron, PolyhedronShape &shape);

    /// A point on the boundary may count as inside or outside.
    bool
    contains(const Point3 &point) const;

    /// Zero inside, and within the @p tolerance and a face's misfit. Else roughly the distance.
    double
    distance_to(const Point3 &point, double tolerance) const;

    /// A point on a face that has the outside of the cell behind it, if one is found.
    std::optional<Point3>
    find_crossing(double thickness) const;

    std::vector<Face> faces;
  };
} // namespace dealvem::internal

#endif
