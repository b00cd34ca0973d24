#ifndef dealvem_fe_cell_basis_h
#define dealvem_fe_cell_basis_h

#include "fe/basis_tables.h"
#include "fe/cell_geometry.h"

namespace dealvem::internal
{
  /// Gives a function's values at absolute points.
  template <int dim>
  using ScalarEvaluator = std::function<void(const Points<dim> &, std::vector<double> &)>;

  /// A cell's orthonormal polynomials, and their integrals over its boundary: all that differs
  /// between the projectors in the plane and in space.
  template <int dim>
  class CellBasis;
} // namespace dealvem::internal

#endif
