#ifndef dealvem_fe_cell_basis_h
#define dealvem_fe_cell_basis_h

#include "fe/basis_tables.h"
#include "fe/cell/cell_geometry.h"

namespace dealvem::internal
{
  /// A cell's orthonormal polynomials, and the BasisTables of the conforming element, from which
  /// their derivatives follow by parts. This is all that differs between the projectors in 2D and
  /// in 3D.
  template <int dim>
  class CellBasis;
} // namespace dealvem::internal

#endif
