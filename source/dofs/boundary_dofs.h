#ifndef dealvem_dofs_boundary_dofs_h
#define dealvem_dofs_boundary_dofs_h

#include <deal.II/base/function.h>
#include <deal.II/lac/affine_constraints.h>

#include <optional>

#include "dofs/dof_access.h"
#include "fe/face_functions.h"

namespace dealvem::internal
{
  /// A DoF on a face.
  template <int dim>
  struct BoundaryDoF
  {
    /// See FaceDoFs::Support.
    dealii::Point<dim> point;
    unsigned int       rank;
    DoFIndex           dof;
    unsigned int       component;
    dealii::Point<dim> face_center;
  };

  /// Gets a cell, the number of a face, its DoFs, and the public indices of the cell's field.
  template <int dim>
  using FaceVisitor = std::function<void(
    const DoFCell<dim> &, unsigned int, const FaceDoFs<dim> &, const std::vector<DoFIndex> &)>;

  /// Visit the faces of owned and ghost cells that have this boundary or interface @p id, or else
  /// all boundary faces.
  template <int dim>
  void
  for_each_marked_face(const PolygonalDoFHandler<dim>           &dof_handler,
                       unsigned int                              field,
                       std::optional<dealii::types::boundary_id> id,
                       const FaceVisitor<dim>                   &visit);

  /// The DoFs in @p mask on those faces. Those of vertices repeat.
  template <int dim>
  std::vector<BoundaryDoF<dim>>
  boundary_dofs(const PolygonalDoFHandler<dim>           &dof_handler,
                std::optional<dealii::types::boundary_id> id,
                const dealii::ComponentMask              &mask);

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
