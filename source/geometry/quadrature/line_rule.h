#ifndef dealvem_geometry_quadrature_line_rule_h
#define dealvem_geometry_quadrature_line_rule_h

#include <vector>

namespace dealvem::internal
{
  /// A quadrature rule on [0, 1].
  struct LineRule
  {
    std::vector<double> points, weights;
  };
} // namespace dealvem::internal

#endif
