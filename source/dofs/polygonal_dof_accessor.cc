#include <dealvem/dofs/polygonal_dof_accessor.h>

#include "base/errors.h"
#include "dofs/dof_numbering.h"

namespace dealvem
{
  using namespace internal;

  template <int dim>
  unsigned int
  PolygonalDoFCellAccessor<dim>::n_dofs() const
  {
    unsigned int n = degree() * (degree() - 1) / 2;
    for (const unsigned int f : this->face_indices())
      n += face_degree(f);
    return n * dofs->n_components;
  }

  template <int dim>
  void
  PolygonalDoFCellAccessor<dim>::get_dof_indices(std::vector<DoFIndex> &indices) const
  {
    indices.resize(n_dofs());
    const MeshStorage &cells = *dofs->mesh;
    const unsigned int cell = this->index(), n_components = dofs->n_components;
    auto               next     = indices.begin();
    const auto         add_node = [&](const DoFIndex first) {
      for (unsigned int c = 0; c < n_components; ++c)
        *next++ = first + c;
    };
    for (unsigned int k = cells.offsets[cell]; k < cells.offsets[cell + 1]; ++k)
      add_node(dofs->vertex_dofs[cells.corner_vertices[k]]);
    for (unsigned int k = cells.offsets[cell]; k < cells.offsets[cell + 1]; ++k)
      {
        const unsigned int edge = cells.corner_edges[k], n_nodes = dofs->edge_degrees[edge] - 1;
        const bool         reversed = cells.is_reversed(k);
        for (unsigned int node = 0; node < n_nodes; ++node)
          add_node(dofs->edge_dofs[edge] + (reversed ? n_nodes - 1 - node : node) * n_components);
      }
    std::iota(next, indices.end(), dofs->cell_dofs[cell]);
  }

  template <int dim>
  unsigned int
  PolygonalDoFCellAccessor<dim>::active_fe_index() const
  {
    return dofs->requested_for_revision == dofs->mesh->cells_revision ?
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
} // namespace dealvem
