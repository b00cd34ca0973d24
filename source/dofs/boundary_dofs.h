#ifndef dealvem_dofs_boundary_dofs_h
#define dealvem_dofs_boundary_dofs_h

#include <deal.II/base/function.h>
#include <deal.II/lac/affine_constraints.h>

#include <optional>

#include "dofs/dof_access.h"

namespace dealvem::internal
{
  /// A point value on a face.
  struct BoundaryDoF
  {
    dealii::Point<2>           point;
    DoFIndex                   dof;
    unsigned int               component;
    dealii::types::material_id material_id;
  };

  /// The DoFs in @p mask on the faces of owned and ghost cells that have this boundary or interface
  /// id, or else on all boundary faces. Those of vertices repeat.
  std::vector<BoundaryDoF>
  boundary_dofs(const PolygonalDoFHandler<2>             &dof_handler,
                std::optional<dealii::types::boundary_id> id,
                const dealii::ComponentMask              &mask);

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
