#ifndef dealvem_geometry_curved_column_map_h
#define dealvem_geometry_curved_column_map_h

#include "geometry/curved/plate_bend.h"
#include "geometry/quadrature/polyhedron_quadrature.h"

namespace dealvem::internal
{
  /// A map from the unit square: a patch of a cell's face, or without a face a flat triangle.
  struct Sheet
  {
    static Sheet
    of_point(const Point3 &point)
    {
      return {{}, {}, {{point, point, point}}};
    }

    SurfacePoint
    at(double s, double t) const;

    std::optional<CurvedPolyhedron::Face> face;
    Patch                                 patch;
    std::array<Point3, 3>                 triangle = {};
  };

  /// A triangle or a quadrilateral of a cell, as a map from the unit square.
  struct ColumnSide
  {
    CurvedPolyhedron::Face face;
    /// The face's corners at (0, 0), (1, 0), (1, 1) and (0, 1). The last two may be one.
    std::array<unsigned int, 4> corners;
  };

  /// The straight lines from a bottom to a top, bent to meet some sides by Coons's formula.
  class ColumnMap final : public SolidMap
  {
  public:
    /// The whole column.
    static SolidPatch
    patch_of(ColumnMap map);

    void
    evaluate(const std::array<std::vector<double>, 3> &steps,
             std::vector<Point3>                      &points,
             std::vector<double>                      &jacobians) const override;

    Sheet bottom, top;
    /// At t = 0, s = 1, t = 1 and s = 0. Each runs with s or t, and then upward.
    std::array<std::optional<ColumnSide>, 4> sides;
    /// If there is one, the lines are straight in its coordinates. The #top is then a point in
    /// those.
    std::shared_ptr<const PlateBend> bend;
    /// -1 if the normal of the bottom points down.
    double sign = 1;
  };
} // namespace dealvem::internal

#endif
