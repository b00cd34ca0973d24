#ifndef dealvem_dofs_boundary_dofs_h
#define dealvem_dofs_boundary_dofs_h

#include <deal.II/base/function.h>
#include <deal.II/lac/affine_constraints.h>

#include <optional>

#include "dofs/dof_access.h"
#include "fe/face_rule.h"

namespace dealvem::internal
{
  /// A DoF on a face.
  template <int dim>
  struct BoundaryDoF
  {
    /// Of a point value, and else the centroid of the face.
    dealii::Point<dim> point;
    /// 0 for a point value, and else one more than the number of the moment.
    unsigned int moment;
    DoFIndex     dof;
    unsigned int component;

    /// The same on opposite faces, whatever the numbering.
    auto
    order_along(const unsigned int coordinate) const
    {
      return std::tuple(point[coordinate], moment, component, dof);
    }
  };

  /// The DoFs in @p mask on the faces of owned and ghost cells that have this boundary or interface
  /// id, or else on all boundary faces. Those of vertices repeat.
  template <int dim>
  std::vector<BoundaryDoF<dim>>
  boundary_dofs(const PolygonalDoFHandler<dim>           &dof_handler,
                std::optional<dealii::types::boundary_id> id,
                const dealii::ComponentMask              &mask);

  /// The DoFs of the @p components on the face that @p rule was set up for by reinit_for_dofs(). @p
  /// indices are those of its cell.
  template <int dim>
  void
  append_face_dofs(const FaceRule<dim>             &rule,
                   const DoFLayout                 &layout,
                   const std::vector<unsigned int> &components,
                   const std::vector<DoFIndex>     &indices,
                   std::vector<BoundaryDoF<dim>>   &found);

  /// Gives one component of the element at some points of a cell's boundary.
  template <int dim>
  using BoundaryData = std::function<void(
    const DoFCell<dim> &, const Points<dim> &, unsigned int component, std::vector<double> &)>;

  /// The values of those DoFs, or zeros for empty @p data. Collective.
  template <int dim>
  std::map<DoFIndex, double>
  boundary_values(const PolygonalDoFHandler<dim>           &dof_handler,
                  std::optional<dealii::types::boundary_id> id,
                  const BoundaryData<dim>                  &data,
                  const dealii::ComponentMask              &mask);

  /// Constrain the boundary DoFs that are still free to those values. Collective.
  template <int dim>
  void
  constrain_boundary(const PolygonalDoFHandler<dim>           &dof_handler,
                     std::optional<dealii::types::boundary_id> id,
                     const BoundaryData<dim>                  &data,
                     const dealii::ComponentMask              &mask,
                     dealii::AffineConstraints<double>        &constraints);
} // namespace dealvem::internal

#endif
