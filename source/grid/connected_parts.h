#ifndef dealvem_grid_connected_parts_h
#define dealvem_grid_connected_parts_h

#include <dealvem/grid/grid_tools.h>

#include <optional>

#include "geometry/polygon.h"

namespace dealvem::internal
{
  /**
   * For each cell, the lowest id among the cells that it hangs together with, through faces or
   * @p periodic faces. A common vertex does not count: a point carries no flux. Collective.
   */
  template <typename Mesh>
  std::vector<std::uint64_t>
  label_connected_parts(const Mesh &mesh, const std::vector<PeriodicBoundaries> &periodic);

  /// A vertex at which two of the parts with these @p labels touch, as text. Collective.
  std::optional<std::string>
  find_pinch(const MeshCore &mesh, const std::vector<std::uint64_t> &labels);
} // namespace dealvem::internal

#endif
