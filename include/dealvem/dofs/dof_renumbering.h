#ifndef dealvem_dofs_dof_renumbering_h
#define dealvem_dofs_dof_renumbering_h

#include <dealvem/dofs/polygonal_dof_handler.h>

/**
 * Renumbering DoFs, like deal.II's `DoFRenumbering`. dealvem's solvers need no renumbering. All
 * functions are collective.
 *
 * @see PolygonalDoFHandler::renumber_dofs()
 * @ingroup dofs
 */
namespace dealvem::PolygonalDoFRenumbering
{
  /// Reduce the bandwidth of the matrix by the Cuthill-McKee algorithm, on each rank separately.
  template <int dim>
  void
  Cuthill_McKee(PolygonalDoFHandler<dim> &dof_handler, bool reversed_numbering = false);

  /// Sort the DoFs of all ranks by component, or by block if @p blocks gives the block of each
  /// component. Within a block, the DoFs keep their order.
  template <int dim>
  void
  component_wise(PolygonalDoFHandler<dim>        &dof_handler,
                 const std::vector<unsigned int> &blocks = {});
} // namespace dealvem::PolygonalDoFRenumbering

#endif
