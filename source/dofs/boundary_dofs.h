#ifndef dealvem_dofs_boundary_dofs_h
#define dealvem_dofs_boundary_dofs_h

#include <deal.II/base/function.h>
#include <deal.II/lac/affine_constraints.h>

#include <optional>

#include "dofs/dof_access.h"

namespace dealvem::internal
{
  /// A Gauss-Lobatto point of a boundary face, and the DoF of its first component.
  struct BoundaryNode
  {
    dealii::Point<2>           point;
    DoFIndex                   dof;
    dealii::types::material_id material_id = 0;
  };

  /// The nodes of the faces of owned and ghost cells that have this boundary or interface id, or
  /// else of all boundary faces. Vertices repeat.
  std::vector<BoundaryNode>
  boundary_nodes(const PolygonalDoFHandler<2>             &dof_handler,
                 std::optional<dealii::types::boundary_id> id);

  /// The components that @p mask selects. Throws if it does not fit the element.
  std::vector<unsigned int>
  selected_components(const PolygonalDoFHandler<2> &dof_handler, const dealii::ComponentMask &mask);

  /// Constrain the boundary DoFs that are still free to @p values, or to zero if that is null.
  /// Collective.
  void
  constrain_boundary(const PolygonalDoFHandler<2>             &dof_handler,
                     std::optional<dealii::types::boundary_id> id,
                     const dealii::Function<2>                *values,
                     const dealii::ComponentMask              &mask,
                     dealii::AffineConstraints<double>        &constraints);
} // namespace dealvem::internal

#endif
