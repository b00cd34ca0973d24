#ifndef dealvem_dofs_dof_renumbering_h
#define dealvem_dofs_dof_renumbering_h

#include <dealvem/dofs/polygonal_dof_handler.h>

/**
 * Other orders of the DoFs, like deal.II's `DoFRenumbering`. dealvem's solvers need none of them.
 * All functions are collective.
 *
 * @see PolygonalDoFHandler::renumber_dofs()
 * @ingroup dofs
 */
namespace dealvem::PolygonalDoFRenumbering
{
  /// Narrow the band of the matrix, on each rank by itself.
  template <int dim>
  void
  Cuthill_McKee(PolygonalDoFHandler<dim> &dof_handler, bool reversed_numbering = false);

  /// Sort the DoFs of all ranks by component, or by the @p blocks that are given for the
  /// components. Within a block they keep their order.
  template <int dim>
  void
  component_wise(PolygonalDoFHandler<dim>        &dof_handler,
                 const std::vector<unsigned int> &blocks = {});
} // namespace dealvem::PolygonalDoFRenumbering

#endif
