#ifndef dealvem_geometry_manifold_curves_h
#define dealvem_geometry_manifold_curves_h

#include "geometry/curve.h"

DEAL_II_NAMESPACE_OPEN
template <int, int>
class Manifold;
DEAL_II_NAMESPACE_CLOSE

namespace dealvem::internal
{
  /// The point at the parameter @p t between @p a and @p b.
  Point2
  point_on(const dealii::Manifold<2, 2> &manifold, const Point2 &a, const Point2 &b, double t);

  /// The curve between two vertices, with the same bits whichever comes first.
  CurvePointer
  curve_on(const dealii::Manifold<2, 2> &manifold, const Point2 &a, const Point2 &b);
} // namespace dealvem::internal

#endif
