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
  template <int dim>
  dealii::Point<dim>
  point_on(const dealii::Manifold<dim, dim> &manifold,
           const dealii::Point<dim>         &a,
           const dealii::Point<dim>         &b,
           double                            t);

  /// The curve between two vertices, with the same bits whichever comes first.
  template <int dim>
  typename CurveIn<dim>::Pointer
  curve_on(const dealii::Manifold<dim, dim> &manifold,
           const dealii::Point<dim>         &a,
           const dealii::Point<dim>         &b);
} // namespace dealvem::internal

#endif
