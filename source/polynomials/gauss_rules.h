#ifndef dealvem_polynomials_gauss_rules_h
#define dealvem_polynomials_gauss_rules_h

#include "geometry/curve.h"
#include "geometry/quadrature/line_rule.h"

namespace dealvem::internal
{

  constexpr unsigned int max_line_points = 48;

  const LineRule &
  gauss_rule(unsigned int n_points);

  /// A rule along a @p curve for the polynomials in x and y for which @p n_points serve on a
  /// straight edge. See Curve::n_gauss_points().
  const LineRule &
  gauss_rule_along(const Curve &curve,
                   unsigned int n_points,
                   double       thickness = std::numeric_limits<double>::max());

  /// The nodes of an edge of degree @p degree: degree + 1 Gauss-Lobatto points.
  const LineRule &
  lobatto_rule(unsigned int degree);

  /// The value at @p t of the polynomial that is 1 at one of the @p nodes, and 0 at the others.
  double
  lagrange_value(const std::vector<double> &nodes, unsigned int node, double t);
} // namespace dealvem::internal

#endif
