#ifndef dealvem_fe_cell_geometry_h
#define dealvem_fe_cell_geometry_h

#include <dealvem/fe/internal/cell_description.h>

#include "geometry/polygon_quadrature.h"

namespace dealvem::internal
{
  /// The shape of one cell, and points inside it. Patches and #rule are relative to #origin(),
  /// which keeps their digits far from zero.
  class CellGeometry
  {
  public:
    /// Set up for #cell, which the caller has filled.
    void
    reinit_geometry();

    template <typename Accessor>
    void
    reinit_geometry(const Accessor &accessor)
    {
      cell.read(accessor);
      reinit_geometry();
    }

    /// Fill #rule and #absolute_points with @p line in each direction of each patch.
    void
    place_points(const std::vector<Patch> &on_patches, const LineRule &line);

    /// The same, exact up to degree 2 @p n - 2. Curved patches take more than @p n Gauss points for
    /// that.
    void
    place_gauss_points(const std::vector<Patch> &on_patches, unsigned int n);

    const Point2 &
    origin() const
    {
      return cell.vertices[0];
    }

    double
    diameter() const
    {
      return internal::diameter(polygon);
    }

    double
    elongation() const
    {
      return std::pow(perimeter(polygon), 2) / (16 * area);
    }

    double
    thickness() const
    {
      return 2 * area / perimeter(polygon);
    }

    /// A point this close to a face lies on it, as far as round-off can tell.
    double
    face_tolerance() const;

    const Polygon &
    chords() const
    {
      return polygon;
    }

    CellDescription     cell;
    PolygonPatches      patches;
    double              area = 0;
    PolygonRule         rule;
    std::vector<Point2> absolute_points;

  protected:
    /// Fill #rule alone.
    void
    make_gauss_rule(const std::vector<Patch> &on_patches, unsigned int n);

    Polygon polygon;

  private:
    void
    reinit_curved();
    void
    make_points_absolute();
  };
} // namespace dealvem::internal

#endif
