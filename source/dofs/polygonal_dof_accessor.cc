#include <dealvem/dofs/polygonal_dof_accessor.h>

#include "base/errors.h"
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
    return n_dofs_of_cell(*dofs, this->index());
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
    for (const unsigned int v : vertex_indices())
      append_dofs_of_entity(*dofs, 0, vertex_index(v), false, indices);
    if constexpr (dim == 2)
      append_dofs_of_entity(*dofs, 1, index(), mesh->is_reversed(position), indices);
    else
      {
        for (unsigned int k = mesh->face_offsets[index()]; k < mesh->face_offsets[index() + 1]; ++k)
          append_dofs_of_entity(*dofs, 1, mesh->face_edges[k], false, indices);
        append_dofs_of_entity(*dofs, 2, index(), false, indices);
      }
    make_public(*dofs, indices);
  }

  template <int dim>
  unsigned int
  PolygonalDoFCellAccessor<dim>::active_fe_index() const
  {
    return dofs->requested_for_topology == dofs->mesh->revision.topology ?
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

  template void
  PolygonalFaceAccessor<2>::get_dof_indices(std::vector<DoFIndex> &) const;
  template void
  PolygonalFaceAccessor<3>::get_dof_indices(std::vector<DoFIndex> &) const;
} // namespace dealvem
