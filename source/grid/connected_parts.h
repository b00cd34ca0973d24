#ifndef dealvem_grid_connected_parts_h
#define dealvem_grid_connected_parts_h

#include <dealvem/grid/grid_tools.h>

namespace dealvem::internal
{
  /**
   * For each cell, the lowest id among the cells that it hangs together with, through faces or
   * @p periodic faces. A common vertex does not count: a point carries no flux. Collective.
   */
  std::vector<std::uint64_t>
  label_connected_parts(const MeshCore &mesh, const std::vector<PeriodicBoundaries> &periodic);

  /// Remove the cells whose @p labels are among the @p parts. The others keep their order.
  /// Collective.
  template <int dim>
  void
  remove_parts(CellComplex<dim>                 &mesh,
               const std::vector<std::uint64_t> &labels,
               const std::set<std::uint64_t>    &parts);
} // namespace dealvem::internal

#endif
