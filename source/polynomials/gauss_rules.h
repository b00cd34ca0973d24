#ifndef dealvem_polynomials_gauss_rules_h
#define dealvem_polynomials_gauss_rules_h

#include "geometry/line_rule.h"

namespace dealvem::internal
{

  constexpr unsigned int max_line_points = 48;

  const LineRule &
  gauss_rule(unsigned int n_points);

  /// The nodes of an edge of degree @p degree: degree + 1 Gauss-Lobatto points.
  const LineRule &
  lobatto_rule(unsigned int degree);

  /// The value at @p t of the Lagrange polynomial for node @p node of lobatto_rule(degree).
  double
  lagrange_value(unsigned int degree, unsigned int node, double t);
} // namespace dealvem::internal

#endif
