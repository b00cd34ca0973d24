#include <dealvem/dofs/polygonal_dof_accessor.h>

#include "base/errors.h"
#include "dofs/dof_numbering.h"
#include "dofs/entity_dofs.h"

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
} // namespace dealvem
