#ifndef dealvem_grid_adapt_coarsening_h
#define dealvem_grid_adapt_coarsening_h

#include "grid/cells/cell_builder.h"

namespace dealvem::internal
{
  /// What the coarsening needs to undo the cut of a @p cell, but for the child's number.
  Generation
  describe_cut(const MeshCore &mesh, unsigned int cell, std::size_t n_children);

  /**
   * Keep only the coarsen flags of whole families that may be joined. They may not if they differ
   * in material, have ids on the faces between them, or would end up two levels below a neighbor
   * that their parent did not have before. The refine flags are final, and those of ghost cells up
   * to date. Collective.
   */
  void
  settle_coarsen_flags(MeshCore &mesh);

  /// The mesh with the settled families joined, the refine flags of the other cells, and the links
  /// to @p mesh. Collective.
  template <int dim>
  CellComplex<dim>
  join_families(const CellComplex<dim> &mesh);
} // namespace dealvem::internal

#endif
