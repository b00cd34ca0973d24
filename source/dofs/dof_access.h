#ifndef dealvem_dofs_dof_access_h
#define dealvem_dofs_dof_access_h

#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/la_parallel_vector.h>

#include <dealvem/dofs/polygonal_dof_handler.h>

#include "base/errors.h"
#include "parallel/vector_entries.h"

namespace dealvem::internal
{

  template <int dim>
  using DoFCell = PolygonalIterator<PolygonalDoFCellAccessor<dim>>;

  /// The library's own way into a handler.
  struct DoFAccess
  {
    template <int dim>
    static const DoFStorage &
    storage(const PolygonalDoFHandler<dim> &dof_handler)
    {
      return dof_handler.checked();
    }

    template <int dim>
    static const DoFStorage &
    storage(const PolygonalDoFCellAccessor<dim> &cell)
    {
      return *cell.dofs;
    }

    /// Give @p twin, a handler on the same mesh, the DoFs of @p dof_handler in the native
    /// numbering.
    template <int dim>
    static void
    make_native_twin(const PolygonalDoFHandler<dim> &dof_handler, PolygonalDoFHandler<dim> &twin)
    {
      twin.storage = dof_handler.storage;
      twin.storage.renumbering.reset();
    }
  };

  /// A component as one of its field.
  struct FieldComponent
  {
    unsigned int field, component;
  };

  /// Throws unless the element has this @p component.
  template <int dim>
  FieldComponent
  place_of_component(const PolygonalDoFHandler<dim> &dof_handler, const unsigned int component)
  {
    const std::vector<FieldDoFs> &fields = DoFAccess::storage(dof_handler).fields;
    for (unsigned int k = 0; k < fields.size(); ++k)
      if (const unsigned int own = component - fields[k].layout.system_component(0);
          own < fields[k].layout.n_components())
        return {k, own};
    fail("There is no component ", component, " in ", dof_handler.get_fe().get_name(), '.');
  }

  /// Where users' vectors have the owned DoFs.
  inline VectorLayout
  vector_layout(const DoFStorage &dofs)
  {
    if (dofs.renumbering)
      return {*dofs.partitioner, &dofs.renumbering->owned, &dofs.renumbering->places};
    return {*dofs.partitioner};
  }

  template <int dim>
  VectorLayout
  vector_layout(const PolygonalDoFHandler<dim> &dof_handler)
  {
    return vector_layout(DoFAccess::storage(dof_handler));
  }

  /// The id under which a face takes a condition; `internal_face_boundary_id` if it has none.
  template <int dim>
  dealii::types::boundary_id
  condition_id(const DoFCell<dim> &cell, const unsigned int face)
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

  /// A copy of @p vector that has the entries of all owned and ghost cells. Collective.
  DistributedVector
  ghosted_copy(const DoFStorage &dofs, const ConstVectorView &vector);

  template <int dim>
  DistributedVector
  ghosted_copy(const PolygonalDoFHandler<dim> &dof_handler, const ConstVectorView &vector)
  {
    return ghosted_copy(DoFAccess::storage(dof_handler), vector);
  }
} // namespace dealvem::internal

#endif
