#ifndef dealvem_geometry_curved_plate_bend_h
#define dealvem_geometry_curved_plate_bend_h

#include "geometry/curved/curved_polyhedron.h"

namespace dealvem::internal
{
  /**
   * The shear x → x - m(x) n that straightens a thin, curved cell. m is the height of its bottom
   * over a plane with the normal n. The shear keeps all volumes. Places are relative to the cell's
   * first vertex.
   */
  class PlateBend
  {
  public:
    /// Null unless the cell is a plate whose sag is felt beside its thickness.
    static std::shared_ptr<const PlateBend>
    of(const CurvedPolyhedron &cell, const PolyhedronShape &shape, const Polyhedron &polyhedron);

    /// m and ∇m.
    std::pair<double, Vector3>
    height_and_slope(const Point3 &point) const;

    Point3
    straightened(const Point3 &point) const
    {
      return point - height_and_slope(point).first * normal;
    }

    Point3
    bent(const Point3 &point) const
    {
      return point + height_and_slope(point).first * normal;
    }

    Vector3 normal;
    /// In the straightened cell. The centroid of the bent one may lie outside it.
    Point3 middle;
    /// The face that has this normal.
    unsigned int bottom = 0;
    /// The largest height over the thickness.
    double relative_sag = 0;

  private:
    /// The argument of the #heights is `axes[k] * (x - center)`.
    Point3                 center;
    std::array<Vector3, 2> axes;
    PlanePolynomial        heights;
  };
} // namespace dealvem::internal

#endif
