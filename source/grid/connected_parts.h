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

  /// The parts of a mesh whose periodic sides differ by shifts, each laid out in one piece.
  struct UnwrappedParts
  {
    /// For each cell, how far it moves for that.
    std::vector<dealii::Tensor<1, 3>> offsets;
    /// The label of each part that meets itself again, with the shift after which it does. There
    /// may be several.
    std::vector<std::pair<std::uint64_t, dealii::Tensor<1, 3>>> periods;
  };

  /// The labels are those of label_connected_parts(). Collective.
  UnwrappedParts
  unwrap_parts(const MeshCore &mesh, const std::vector<PeriodicBoundaries> &periodic);

  /// Remove the cells whose @p labels are among the @p parts. The others keep their order.
  /// Collective.
  template <int dim>
  void
  remove_parts(CellComplex<dim>                 &mesh,
               const std::vector<std::uint64_t> &labels,
               const std::set<std::uint64_t>    &parts);
} // namespace dealvem::internal

#endif
