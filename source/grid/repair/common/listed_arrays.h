#ifndef dealvem_grid_repair_common_listed_arrays_h
#define dealvem_grid_repair_common_listed_arrays_h

#include "grid/repair/common/listed_cells.h"

namespace dealvem::internal
{
  /// Throws unless each array has a name of its own, and values for all cells or vertices.
  template <int dim>
  void
  check_arrays(const PolygonalMeshData<dim> &data);

  /// Give the repaired @p cells the arrays of the @p data, whose cells they are.
  template <int dim>
  void
  attach_arrays(const PolygonalMeshData<dim> &data, CellComplex<dim> &cells);
} // namespace dealvem::internal

#endif
