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
      return internal::elongation(polygon);
    }

    /// A point this close to a face lies on it, as far as round-off can tell.
    double
    face_tolerance() const;

    CellDescription     cell;
    PolygonPatches      patches;
    double              area = 0;
    PolygonRule         rule;
    std::vector<Point2> absolute_points;

  protected:
    Polygon polygon;
  };
} // namespace dealvem::internal

#endif
