#include <dealvem/grid/grid_generator.h>

#include "base/errors.h"

namespace dealvem
{
  using namespace dealii;

  template <int dim>
  BoundaryCurve<dim>
  BoundaryCurve<dim>::segment(const Point<dim> &a, const Point<dim> &b)
  {
    return {[a, b](const double t) { return t == 1 ? b : a + t * (b - a); }, 0, 1};
  }

  template <int dim>
  BoundaryCurve<dim>
  BoundaryCurve<dim>::arc(const Point<dim> &center,
                          const double      radius,
                          const double      first_angle,
                          const double      last_angle)
  {
    internal::require(radius > 0, "The radius of an arc must be positive, not ", radius, '.');
    const auto path = [center, radius](const double angle) {
      // A quarter turn ends exactly on the axis, where a line of symmetry may go on.
      const auto snapped = [](const double x) { return std::abs(x) < 1e-15 ? 0 : x; };
      return center + radius * Point<dim>(snapped(std::cos(angle)), snapped(std::sin(angle)));
    };
    return {path, first_angle, last_angle};
  }

  template <int dim>
  BoundaryCurve<dim>
  BoundaryCurve<dim>::circle(const Point<dim> &center, const double radius)
  {
    return arc(center, radius, 0, 2 * numbers::PI);
  }

  template <int dim>
  BoundaryCurve<dim>
  BoundaryCurve<dim>::with_id(const types::boundary_id id) const
  {
    internal::require(id != numbers::internal_face_boundary_id,
                      "The boundary id ",
                      id,
                      " is reserved for inner faces.");
    BoundaryCurve copy = *this;
    copy.boundary_id   = id;
    return copy;
  }

  template struct BoundaryCurve<2>;
} // namespace dealvem
