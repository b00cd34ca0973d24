#include <deal.II/grid/manifold.h>

#include "base/instantiation.h"
#include "geometry/manifold_curves.h"

namespace dealvem::internal
{
  using dealii::Manifold;

  // get_new_point() is what MappingQ asks, and all that some manifolds define.
  template <int dim>
  dealii::Point<dim>
  point_on(const Manifold<dim, dim> &manifold,
           const dealii::Point<dim> &a,
           const dealii::Point<dim> &b,
           const double              t)
  {
    const std::array<dealii::Point<dim>, 2> ends    = {{a, b}};
    const std::array<double, 2>             weights = {{1 - t, t}};
    return manifold.get_new_point({ends.data(), 2}, {weights.data(), 2});
  }

  template <int dim>
  typename CurveIn<dim>::Pointer
  curve_on(const Manifold<dim, dim> &manifold,
           const dealii::Point<dim> &a,
           const dealii::Point<dim> &b)
  {
    if (lexicographically_less(b, a))
      return curve_on(manifold, b, a);
    return CurveIn<dim>::fit(a, b, [&](const double t) { return point_on(manifold, a, b, t); });
  }

  DEALVEM_INSTANTIATE(point_on);
  DEALVEM_INSTANTIATE(curve_on);
} // namespace dealvem::internal
