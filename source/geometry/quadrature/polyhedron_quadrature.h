#ifndef dealvem_geometry_quadrature_polyhedron_quadrature_h
#define dealvem_geometry_quadrature_polyhedron_quadrature_h

#include "geometry/polyhedron.h"
#include "geometry/quadrature/polygon_quadrature.h"

namespace dealvem::internal
{
  /// A parallelepiped, a cone over a Patch, or a part of one.
  struct SolidPatch
  {
    /// Around the bottom, and then around the top, which in a cone is one point.
    std::array<Point3, 8> corners;
    bool                  is_affine = false;

    /// The trilinear map from the unit cube.
    Point3
    at(double s, double t, double r) const;

    /// Whether the patch, at @p origin, is below this @p fraction of its coordinates.
    bool
    is_tiny(const Point3 &origin, const double fraction) const
    {
      return corners[0].distance(corners[6]) < fraction * (origin.norm() + corners[0].norm());
    }

    /// The images of the cube's octants.
    std::array<SolidPatch, 8>
    children() const;
  };

  /// Cuts any polyhedron into patches. It reuses its memory, unless the cell is not star-shaped.
  class PolyhedronPatches
  {
  public:
    void
    reinit(const PolyhedronShape &shape);

    const std::vector<SolidPatch> &
    get() const
    {
      return patches;
    }

  private:
    bool
    take_as_box(const PolyhedronShape &shape);
    bool
    cut_into_cones(const PolyhedronShape &shape, const Point3 &apex);
    void
    cut_into_convex_parts(const PolyhedronShape &shape);

    PolygonPatches          on_face;
    std::vector<SolidPatch> patches;
  };

  /// Positive weights at inner points.
  struct PolyhedronRule
  {
    std::vector<Point3> points;
    std::vector<double> weights;

    /// Append the points of one @p patch. A cone's Jacobian has the degree 2 @p upward, and 1 @p
    /// across.
    void
    add(const SolidPatch &patch, const LineRule &across, const LineRule &upward);
  };
} // namespace dealvem::internal

#endif
