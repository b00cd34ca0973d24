#ifndef dealvem_geometry_quadrature_polyhedron_quadrature_h
#define dealvem_geometry_quadrature_polyhedron_quadrature_h

#include "geometry/polyhedron.h"
#include "geometry/quadrature/polygon_quadrature.h"

namespace dealvem::internal
{
  /// A smooth map from the unit cube.
  class SolidMap
  {
  public:
    virtual ~SolidMap() = default;

    /// Append the images of all products of the @p steps, with the last coordinate fastest.
    virtual void
    evaluate(const std::array<std::vector<double>, 3> &steps,
             std::vector<Point3>                      &points,
             std::vector<double>                      &jacobians) const = 0;

    /// About the diameter of the cube's image.
    double size = 0;
  };

  /// A parallelepiped, a cone over a Patch, the image of a map, or a part of one of these.
  struct SolidPatch
  {
    /// Around the bottom, and then around the top, which in a cone is one point.
    std::array<Point3, 8> corners;
    bool                  is_affine = false;
    /// If there is one, the #corners are those of a box in its cube.
    std::shared_ptr<const SolidMap> map = nullptr;

    /// The trilinear function through the #corners.
    Point3
    at(double s, double t, double r) const;

    /// Whether the patch, at @p origin, is below this @p fraction of its coordinates.
    bool
    is_tiny(const Point3 &origin, const double fraction) const
    {
      const double scale = map != nullptr ? map->size : 1;
      return scale * corners[0].distance(corners[6]) <
             fraction * (origin.norm() + scale * corners[0].norm());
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

  /// Positive weights at inner points, unless a SolidMap has a negative Jacobian.
  struct PolyhedronRule
  {
    std::vector<Point3> points;
    std::vector<double> weights;

    /// Append the points of one @p patch. A cone's Jacobian has the degree 2 @p upward, and 1 @p
    /// across.
    void
    add(const SolidPatch &patch, const LineRule &across, const LineRule &upward);

    /// Whether there are weights, and all are positive.
    bool
    is_positive() const
    {
      return !weights.empty() && *std::min_element(weights.begin(), weights.end()) > 0;
    }
  };
} // namespace dealvem::internal

#endif
