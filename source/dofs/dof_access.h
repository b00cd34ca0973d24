#ifndef dealvem_dofs_dof_access_h
#define dealvem_dofs_dof_access_h

#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/la_parallel_vector.h>

#include <dealvem/base/vector_view.h>
#include <dealvem/dofs/polygonal_dof_handler.h>

namespace dealvem::internal
{
  using DistributedVector = dealii::LinearAlgebra::distributed::Vector<double>;
  using DoFCell           = PolygonalDoFHandler<2>::active_cell_iterator;

  /// The library's own way into a handler.
  struct DoFAccess
  {
    static const DoFStorage &
    storage(const PolygonalDoFHandler<2> &dof_handler)
    {
      return dof_handler.checked();
    }
  };

  /// The id under which a face takes a condition; `internal_face_boundary_id` if it has none.
  inline dealii::types::boundary_id
  condition_id(const DoFCell &cell, const unsigned int face)
  {
    const auto accessor = cell->face(face);
    return accessor->interface_id() != 0 ? accessor->interface_id() : accessor->boundary_id();
  }

  /// Call `visit(master, weight)` for each DoF that @p dof depends on: itself if it is free.
  template <typename Visitor>
  void
  for_each_master(const dealii::AffineConstraints<double> &constraints,
                  const DoFIndex                           dof,
                  const Visitor                           &visit)
  {
    if (!constraints.is_constrained(dof))
      return visit(dof, 1.);
    for (const auto &[master, weight] : *constraints.get_constraint_entries(dof))
      visit(master, weight);
  }

  /// The functions of the views, but they throw on all ranks if the vector does not fit on one.
  dealii::ArrayView<const double>
  owned_entries(const ConstVectorView &vector, const dealii::Utilities::MPI::Partitioner &layout);
  dealii::ArrayView<double>
  writable_entries(const VectorView &vector, const dealii::Utilities::MPI::Partitioner &layout);

  /// A copy of @p vector that has the entries of all owned and ghost cells. Collective.
  DistributedVector
  ghosted_copy(const PolygonalDoFHandler<2> &dof_handler, const ConstVectorView &vector);
} // namespace dealvem::internal

#endif
