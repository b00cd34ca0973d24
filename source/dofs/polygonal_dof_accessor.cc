#include <dealvem/dofs/polygonal_dof_accessor.h>

#include "base/errors.h"
#include "base/instantiation.h"
#include "dofs/dof_numbering.h"
#include "dofs/entity_dofs.h"
#include "dofs/public_numbering.h"

namespace dealvem
{
  using namespace internal;

  template <int dim>
  unsigned int
  PolygonalDoFCellAccessor<dim>::n_dofs() const
  {
    dofs->check();
    thread_local std::vector<FieldRange> ranges;
    return get_field_ranges(*dofs, this->index(), ranges);
  }

  template <int dim>
  unsigned int
  PolygonalDoFCellAccessor<dim>::face_degree(const unsigned int f) const
  {
    dofs->check();
    unsigned int highest = 0;
    for (const FieldDoFs &field : dofs->fields)
      highest = std::max(highest, field.degree(dim - 1, this->face(f)->index()));
    return highest;
  }

  template <int dim>
  void
  PolygonalDoFCellAccessor<dim>::get_dof_indices(std::vector<DoFIndex> &indices) const
  {
    dofs->check();
    get_dofs_of_cell(*dofs, this->index(), indices);
    make_public(*dofs, indices);
  }

  template <int dim>
  const std::vector<DoFIndex> &
  PolygonalDoFCellAccessor<dim>::indices_for(const std::size_t   local_size,
                                             const std::uint64_t global_size) const
  {
    thread_local std::vector<DoFIndex> indices;
    get_dof_indices(indices);
    require(local_size == indices.size(),
            "The cell has ",
            indices.size(),
            " DoFs, but its vector or matrix has the size ",
            local_size,
            ". Resize it on each cell, to cell->n_dofs().");
    if (global_size != n_global_dofs())
      refuse_vector_size(global_size, n_global_dofs());
    return indices;
  }

  template <int dim>
  void
  PolygonalFaceAccessor<dim>::get_dof_indices(std::vector<DoFIndex> &indices) const
  {
    require(
      dofs != nullptr,
      "This face comes from a mesh, and has no DoFs. Take it from a cell of the DoF handler.");
    dofs->check();
    indices.clear();
    for (const FieldDoFs &field : dofs->fields)
      {
        for (const unsigned int v : vertex_indices())
          append_dofs_of_entity(field, 0, vertex_index(v), false, indices);
        if constexpr (dim == 2)
          append_dofs_of_entity(field, 1, index(), mesh->is_inward(position), indices);
        else
          {
            for (unsigned int e = mesh->face_offsets[index()]; e < mesh->face_offsets[index() + 1];
                 ++e)
              append_dofs_of_entity(field, 1, mesh->face_edges[e], false, indices);
            append_dofs_of_entity(field, 2, index(), false, indices);
          }
      }
    make_public(*dofs, indices);
  }

  template <int dim>
  DoFIndex
  PolygonalDoFCellAccessor<dim>::vertex_dof_index(const unsigned int v,
                                                  const unsigned int component) const
  {
    dofs->check();
    for (const FieldDoFs &field : dofs->fields)
      if (const unsigned int c = component - field.layout.system_component(0);
          c < field.n_outer_dofs(0, this->vertex_index(v)))
        return dofs->public_index(field.entities[0].first_dofs[this->vertex_index(v)] + c);
    fail(get_fe().get_name(), " has no DoF of component ", component, " at a vertex.");
  }

  template <int dim>
  void
  PolygonalDoFCellAccessor<dim>::get_dof_components(std::vector<unsigned int> &components) const
  {
    dofs->check();
    std::vector<FieldRange> ranges;
    components.resize(get_field_ranges(*dofs, this->index(), ranges));
    for (unsigned int k = 0; k < ranges.size(); ++k)
      for (unsigned int i = 0; i < ranges[k].size(); ++i)
        components[ranges[k][i]] =
          dofs->fields[k].layout.system_component(dofs->fields[k].layout.component_of(i));
  }

  template <int dim>
  unsigned int
  PolygonalDoFCellAccessor<dim>::active_fe_index() const
  {
    return dofs->requested_for_topology == dofs->mesh->revision.topology &&
               this->index() < dofs->requested_fe_indices.size() ?
             dofs->requested_fe_indices[this->index()] :
             0;
  }

  template <int dim>
  void
  PolygonalDoFCellAccessor<dim>::set_active_fe_index(const unsigned int index) const
  {
    require(
      this->is_locally_owned(),
      "Set the active FE index on owned cells only. distribute_dofs() tells the other ranks.");
    requested_fe_indices(*dofs)[this->index()] = index;
  }

  template class PolygonalDoFCellAccessor<2>;
  template class PolygonalDoFCellAccessor<3>;

  DEALVEM_INSTANTIATE_MEMBER(PolygonalFaceAccessor, get_dof_indices);
} // namespace dealvem
