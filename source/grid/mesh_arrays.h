#ifndef dealvem_grid_mesh_arrays_h
#define dealvem_grid_mesh_arrays_h

#include <dealvem/grid/internal/cell_complex.h>

#include "io/records.h"

namespace dealvem::internal
{
  /// The number of components of all the @p arrays together.
  unsigned int
  width_of(const std::vector<MeshArray> &arrays);

  /// For checkpoints and other ranks.
  void
  pack_array_names(Bytes &out, const ArrayNames &names);
  void
  unpack_array_names(Decoder &in, ArrayNames &names);

  /// Give the cells of a @p mesh, which has no ghosts yet, the arrays of the @p old cells that
  /// MeshCore::last_change has made them of. Joined cells get the mean of their cell values.
  /// Collective.
  template <int dim>
  void
  carry_arrays(const CellComplex<dim> &old, CellComplex<dim> &mesh);

  /// The cell arrays of a list of @p cells, with the given @p names.
  std::vector<MeshArray>
  cell_arrays_of(const CellTopology &cells, const ArrayNames &names);

  /// The point arrays of a list of @p cells. Where the cells of a vertex differ, the first counts.
  std::vector<MeshArray>
  point_arrays_of(const CellTopology &cells, const ArrayNames &names);
} // namespace dealvem::internal

#endif
