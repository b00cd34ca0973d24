#ifndef dealvem_grid_repair_polyhedra_warped_layers_h
#define dealvem_grid_repair_polyhedra_warped_layers_h

#include <set>

#include "grid/repair/common/face_lists.h"

namespace dealvem::internal
{
  /// The stacks of thin cells whose faces are warped by a fair part of their thickness. The bottom
  /// and the top of such a stack seem to touch.
  class WarpedLayers
  {
  public:
    explicit WarpedLayers(const FaceLists<3> &lists);

    /// Whether edges across the cells lead from one of two faces to the other.
    bool
    are_sides_of_one_layer(unsigned int first, unsigned int second) const;

  private:
    const FaceLists<3>    &lists;
    std::set<unsigned int> ends;
    /// For each of their vertices, the lowest on its line across the stack.
    std::map<unsigned int, unsigned int> lines;
  };
} // namespace dealvem::internal

#endif
